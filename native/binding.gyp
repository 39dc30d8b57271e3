# One whole addon per instruction set, so that the linker can never mix their inline functions.
{
  'target_defaults': {
    'sources': [
      'air/binding.cpp',
      'air/correlators.cpp',
      'air/filters.cpp',
      'air/intake.cpp',
      'binding/addon.cpp',
      'binding/link_argument.cpp',
      'jcdd/gradient.cpp',
      'jcdd/network.cpp',
      'jcdd/polytope.cpp',
      'mp/antenna_group.cpp',
      'mp/message_passer.cpp',
      'turbo/turbo_receiver.cpp',
    ],
    'include_dirs': ['.', '<!(node -p "require(\'path\').dirname(require.resolve(\'node-addon-api\'))")'],
    'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS', 'NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED'],
    'cflags_cc!': ['-fno-exceptions'],
    'cflags_cc': ['-Wall', '-Wextra', '-ffp-contract=fast', '-fno-math-errno', '-fvisibility=hidden'],
    'xcode_settings': {'GCC_ENABLE_CPP_EXCEPTIONS': 'YES', 'MACOSX_DEPLOYMENT_TARGET': '11.0'},
    # The vector type is a GCC and Clang extension.
    'msbuild_toolset': 'ClangCL',
    'msvs_settings': {'VCCLCompilerTool': {'ExceptionHandling': 1}},
  },
  'targets': [{'target_name': 'kernels_baseline'}],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'kernels_avx2',
          'cflags_cc': ['-mavx2', '-mfma'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx2', '-mfma']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
        {
          'target_name': 'kernels_avx512',
          'cflags_cc': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
      ],
    }],
  ],
}

#include "air/binding.h"
#include "binding/propagate.h"
#include "binding/receiver_object.h"
#include "binding/sum_paths.h"
#include "binding/transmit.h"

namespace jcdd {
namespace {

// The instruction sets that this processor and its operating system support, slowest first.
Napi::Array supportedInstructionSets(Napi::Env env) {
  Napi::Array names = Napi::Array::New(env);
  names.Set(names.Length(), "baseline");
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) names.Set(names.Length(), "avx2");
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    names.Set(names.Length(), "avx512");
  }
#endif
  return names;
}

}  // namespace
}  // namespace jcdd

static Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports.Set("instructionSets", jcdd::supportedInstructionSets(env));
  exports.Set("Receiver", jcdd::ReceiverObject::define(env));
  exports.Set("transmit", Napi::Function::New(env, jcdd::transmit));
  exports.Set("sumPaths", Napi::Function::New(env, jcdd::sumPathsOf));
  exports.Set("propagate", Napi::Function::New(env, jcdd::propagate));
  exports.Set("air", jcdd::air::defineKernels(env));
  return exports;
}

NODE_API_MODULE(kernels, initialise)

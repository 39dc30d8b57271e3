import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder imports only from those after it. The renderer stands apart: it takes types alone.
const layers = ['main', 'cli', 'bench', 'sources', 'instruments', 'store', 'formats', 'phy'];

const fromFolders = (folders) => `^(\\.\\./)+(${folders.join('|')})/`;
const noElectron = { regex: '^electron(/|$)', message: 'Only src/main imports electron.' };
const noInputOutput = {
  regex: '^(node:)?(fs|net|http|child_process|worker_threads)(/|$)',
  message: 'src/phy does no I/O.',
};
const restrictImports = (folder, patterns) => ({
  files: [`src/${folder}/**`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default typescript.config(
  { ignores: ['dist', 'out', 'types', 'native/build', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layers.map((layer, depth) =>
    restrictImports(layer, [
      {
        regex: fromFolders(['renderer', ...layers.slice(0, depth)]),
        message: `Imports point down: ${layers.join(' > ')}.`,
      },
      ...(layer === 'main' ? [] : [noElectron]),
      ...(layer === 'phy' ? [noInputOutput] : []),
    ]),
  ),
  restrictImports('renderer', [
    { regex: fromFolders(layers), allowTypeImports: true, message: 'The page imports only types.' },
    { regex: '^node:', message: 'The page has no Node.' },
    noElectron,
  ]),
);

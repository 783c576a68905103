import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from those before it. */
const layers = [
  'expr',
  'foam',
  'mesh',
  'compute',
  'symbolic',
  'linear',
  'fv',
  'physics',
  'integrators',
  'case',
  'run',
];

const layerRules = layers.map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...layers.slice(index + 1), 'bench', 'rheometer', 'cli', 'web'].join('|')})/`,
            message: `src/${layer} may import only from earlier layers: see docs/architecture.md.`,
          },
          { regex: '^node:', message: 'Only src/cli knows the host system.' },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'build', 'scratch'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  layerRules,
);

import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';

/** The folders of ts/, from the bottom up. Each may import from its own row and the rows before it. */
const LAYERS = [
  ['runtime', 'platform'],
  ['io', 'camera'],
  ['video', 'table', 'pool', 'image', 'drawing', 'slicing', 'writing'],
  ['crt', 'neon', 'surface', 'calibration', 'eye'],
  ['plot', 'export', 'overlay', 'capture'],
  ['cli', 'ui', 'worker', 'app'],
];

const NODE_ONLY = ['ts/cli/**', 'ts/platform/node*.ts'];
const NO_NODE = { regex: '^node:', message: 'Reach Node through #platform, so that browsers can load this file.' };

const layerRules = LAYERS.flatMap((folders, level) => {
  const above = [...LAYERS.slice(level + 1).flat(), 'index\\.js'];
  const upward = { regex: `^(\\.\\./)+(${above.join('|')})(/|$)`, message: 'Imports run downward through the layers.' };
  const files = folders.map((folder) => `ts/${folder}/**`);
  return [
    { files, rules: { 'no-restricted-imports': ['error', { patterns: [upward] }] } },
    { files, ignores: NODE_ONLY, rules: { 'no-restricted-imports': ['error', { patterns: [upward, NO_NODE] }] } },
  ];
});

export default defineConfig(
  globalIgnores(['dist', 'build', 'demo-output']),
  js.configs.recommended,
  {
    files: ['ts/**/*.ts', 'scripts/**/*.{ts,js}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['ts/**/*.ts', 'scripts/**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  { files: ['ts/**/*.ts'], rules: { 'no-console': 'error' } },
  { files: ['tests/**/*.ts', '*.ts'], extends: [ts.configs.recommended] },
  layerRules,
);

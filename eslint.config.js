import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';
import { importOrder } from './scripts/import-order.js';

const NODE_ONLY = ['ts/hosts/cli/**', 'ts/runtime/platform/node*.ts'];
const NO_NODE = { regex: '^node:', message: 'Reach Node through #platform, so that browsers can load this file.' };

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
  { files: ['ts/**/*.ts'], ignores: NODE_ONLY, rules: { 'no-restricted-imports': ['error', { patterns: [NO_NODE] }] } },
  {
    files: ['ts/**/*.ts'],
    plugins: { layout: { rules: { 'import-order': importOrder('ts') } } },
    rules: { 'layout/import-order': 'error' },
  },
);

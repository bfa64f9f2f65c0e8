import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.spec.ts', 'test/**'];

/** Imports point one way: each library, and the libraries that it may use. */
const MAY_IMPORT = {
  contracts: [],
  client: ['contracts', 'contracts/plain'],
  domain: ['contracts'],
  plone: ['contracts'],
  'event-log': [],
  views: ['contracts', 'domain'],
  engine: ['contracts', 'domain', 'views', 'event-log', 'plone'],
};

const IMPURE = {
  regex: '^(@nestjs/|@eventstore/|better-sqlite3|node:(?!util$))',
  message: 'The domain is pure: no Nest, database, clock or id generator.',
};

function layer([library, allowed]) {
  const patterns = [
    { regex: `^#(?!(${allowed.join('|')})$)`, message: `${library} may import: ${allowed.join(', ') || 'nothing'}.` },
    { regex: '^\\.\\./.*/src/', message: 'Reach another library through its #name.' },
    ...(library === 'domain' ? [IMPURE] : []),
  ];
  return { files: [`libs/${library}/**`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', 'data', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true, allowEmpty: true }],
      // Contracts are classes only to carry their validation: a plain object of the same shape is as good.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      // The contracts are classes only to carry their validators: they have no methods to lose.
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['**/*.spec.ts', 'test/**/*.{ts,mts}', 'examples/**/*.ts'],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
  {
    files: ['apps/console/src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^#(?!client$)|/libs/', message: 'The console uses only the public client.' }] },
      ],
    },
  },
  ...Object.entries(MAY_IMPORT).map(layer),
  {
    files: ['libs/domain/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'NewExpression[callee.name="Date"][arguments.length=0], MemberExpression[object.name=/^(Date|Math)$/][property.name=/^(now|random)$/]',
          message: 'Time and ids come in with the command.',
        },
      ],
    },
  },
);

import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Top to bottom. A folder may import only from the rows below its own; docs/architecture.md draws the same. */
const layers = [
  ['cli'],
  ['library'],
  ['server'],
  ['control'],
  ['migration'],
  ['api/legacy', 'api/rest', 'api/checkout'],
  ['api/http'],
  ['runtime'],
  ['subscriptions'],
  ['bridge'],
  ['billing'],
  ['delivery'],
  ['accounts'],
  ['store'],
  ['values'],
];

const importDirection = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const barred = layers.slice(0, depth + 1).flat();
    const names = barred.filter((other) => other !== folder).map((other) => other.replace('api/', '(api/)?'));
    const regex = `^(\\.\\./)+(src/)?(${[...names, 'index'].join('|')})(/|\\.js$)`;
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message: 'Imports point down only.' }] }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**', 'examples/**'], languageOptions: { globals: globals.mocha } },
  { files: ['public/**', 'test/console/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // knex's builders look like promises, and its subquery callbacks return them.
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: { arguments: false } }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.{js,mjs}'], rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  importDirection,
);

import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/layer-rule.mjs';
import { circles, folders } from './scripts/shape-rules.mjs';

export default typescript.config(
  {
    ignores: [
      '**/dist/',
      'test/.programs/',
      '**/node_modules/',
      '**/specford-results/',
      'bench/.work/',
      'bench/.apps/',
      'test/libraries/site/',
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Chai's assertions are expressions, and require() is how a module is loaded late without await.
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
      ],
    },
  },
  {
    files: ['lib/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { specford: { rules: { layers, circles, folders } } },
    rules: {
      'specford/layers': 'error',
      'specford/circles': 'error',
      'specford/folders': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    // These share a thread with tests, which may fake the time.
    files: ['lib/{dsl,bridge,formats,loader,off-thread,worker}/**/*.ts'],
    // Run by the command, or sent to a page.
    ignores: ['lib/formats/lotte/lottefile.ts', 'lib/formats/wru/{in-page,environment}.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['Date', 'setTimeout', 'clearTimeout', 'setImmediate', 'queueMicrotask'].map((name) => ({
          name,
          message: 'Use base/clock.',
        })),
      ],
    },
  },
  {
    // The runner is a library: only lib/cli/ has a terminal, signals and a working directory.
    files: ['lib/{runner,monitor,site,report,mail}/**/*.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'MemberExpression[object.name="process"][property.name!="execPath"]',
          message: 'Send an event, or use the Workspace that the runner was given.',
        },
      ],
    },
  },
  {
    files: ['lib/{runner,monitor,site}/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['**/base/**'], importNames: ['displayPath', 'currentWorkspace'] }] },
      ],
    },
  },
  {
    files: ['lib/driver/**/*.ts'],
    ignores: ['lib/driver/connectors/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/^(goog|moz):/]',
          message: "Translate a browser's own field in its connector.",
        },
      ],
    },
  },
  {
    files: ['test/**', 'bench/**'],
    languageOptions: {
      globals: {
        ...globals.mocha,
        ...globals.browser,
        feature: 'readonly',
        wait: 'readonly',
        expect: 'readonly',
      },
    },
  },
);

// Run from the repository's top, by ./lint.

import js from '@eslint/js';
import globals from 'globals';

const MARKUP = 'Text must stay text: build elements instead.';

export default [
  { ignores: ['bin/', 'dist/', 'results/'] },
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2024, globals: globals.browser },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      'curly': ['error', 'multi-line'],
      'eqeqeq': 'error',
      'no-console': 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-restricted-properties': ['error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: MARKUP }))],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
];

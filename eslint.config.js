import js from "@eslint/js";
import svelte from "eslint-plugin-svelte";
import globals from "globals";
import ts from "typescript-eslint";

export default [
  { ignores: ["target", "gen", ".tools", "ui/dist", "tests/fuzz/seeds"] },
  js.configs.recommended,
  ...ts.configs.recommended,
  ...svelte.configs.recommended,
  { files: ["ui/**", "web/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/**", "scripts/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["**/*.svelte", "**/*.svelte.ts"], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ["ui/src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // The type checker knows the globals, and the type parameters of a component.
      "no-undef": "off",
      // The webview keeps these on disk, outside the profile.
      "no-restricted-globals": ["error", "localStorage", "sessionStorage", "indexedDB", "caches", "console"],
    },
  },
  {
    files: ["ui/src/**"],
    ignores: ["ui/src/lib/backend.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: ["@tauri-apps/*"] }] },
  },
];

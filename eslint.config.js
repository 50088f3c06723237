import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const withTypes = { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } };

export default defineConfig(
  globalIgnores(["dist", "pkg", "target", "test-results", "www/wasm"]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { eqeqeq: ["error", "smart"] },
  },
  {
    files: ["www/**/*.{ts,tsx}"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: withTypes,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    // A forgotten await makes a test that cannot fail.
    files: ["tests/**/*.ts"],
    languageOptions: withTypes,
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
);

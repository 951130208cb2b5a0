import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["internal/app/site/static/site.js"] }, // it predates these checks
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  { files: ["**/*.test.js"], languageOptions: { globals: globals.node } },
];

// Run from the top of the repository, so that it covers all of its JavaScript.

import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const grammarFunctions = "alias blank choice field grammar optional prec repeat repeat1 reserved seq token".split(" ");

export default [
  { ignores: ["**/node_modules/", "**/target/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["playground/**/*.ts", "packaging/**/*.ts"] })),
  { files: ["playground/test/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["**/grammar.js"],
    languageOptions: { globals: Object.fromEntries(grammarFunctions.map((name) => [name, "readonly"])) },
  },
];

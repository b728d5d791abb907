// Run from the top of the repository, so that it covers all of its JavaScript.

import js from "@eslint/js";
import globals from "globals";

const grammarFunctions = "alias blank choice field grammar optional prec repeat repeat1 reserved seq token".split(" ");

export default [
  { ignores: ["**/node_modules/", "**/target/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/grammar.js"],
    languageOptions: { globals: Object.fromEntries(grammarFunctions.map((name) => [name, "readonly"])) },
  },
];

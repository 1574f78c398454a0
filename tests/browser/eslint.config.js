// Paths are from the root of the repository.
import js from "@eslint/js";
import globals from "globals";

// The manual's scripts are no modules, which a page opened as a file could not load. Each defines
// one of these names for the others.
const sharedNames = [
  "codec",
  "controls",
  "element",
  "findings",
  "grammar",
  "quantities",
  "rust",
  "typed",
  "wire",
];

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["codegen/templates/html/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: {
        ...globals.browser,
        ...Object.fromEntries(sharedNames.map((name) => [name, "readonly"])),
      },
    },
    rules: {
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { vars: "local" }],
      strict: ["error", "global"],
    },
  },
  {
    // The tests hand some of their functions to the browser.
    files: ["tests/browser/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];

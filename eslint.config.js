import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      // Names from files must stay text.
      "no-restricted-syntax": ["error",
        "AssignmentExpression[left.property.name=/^(inner|outer)HTML$/]",
        "CallExpression[callee.property.name='insertAdjacentHTML']"],
    },
  },
  { files: ["web/**"], languageOptions: { globals: { ...globals.browser, L: "readonly" } } },
  { files: ["tests/**", "bench/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];

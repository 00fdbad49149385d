import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "dist/"] },
  js.configs.recommended,
  { files: ["web/**"], languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } } },
  { files: ["web/your-code/**", "web/emulator/parts.js"], languageOptions: { globals: { ...globals.browser, COMPILER_FOLDER: "readonly", COMPILER_BYTES: "readonly", COMPILER_PARTS: "readonly" } } },
  { files: ["web/edition/**"], languageOptions: { globals: globals.browser } },
  { files: ["bench/**", "scripts/**", "tests/**", "tools/**"], languageOptions: { globals: globals.node } },
  { files: ["e2e/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];

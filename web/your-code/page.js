// The JavaScript that the Your code page loads when it opens.
import { Editor } from "./editor.js";

export { hasCompiler } from "./compiler-store.js";
export { pickFolder, watchForFolders } from "./folders.js";

/** @returns {number} */
export function compilerBytes() {
  return COMPILER_BYTES;
}

/** @param {ConstructorParameters<typeof Editor>} parameters @returns {Editor} */
export function createEditor(...parameters) {
  return new Editor(...parameters);
}

/** Asks the service worker to keep the checker, now that it has been wanted. @returns {void} */
export function keepOffline() {
  navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("keep the checker"));
}

// A copy of the project in which core publishes early. Every check of the ring must catch it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { copyOfSources } from "../../tools/workspace.js";

const TWO_STORES = /^(.*ring\.store_slot\(.*\n)(.*ring\.store_tail\(.*\n)/m;

/** @returns {string} the copy's root */
export function publishEarlyTree() {
  const tree = copyOfSources("mutant");
  const queue = join(tree, "core/src/queue.rs");
  const source = readFileSync(queue, "utf8");
  if (!TWO_STORES.test(source)) throw new Error("enqueue's two stores were not found");
  writeFileSync(queue, source.replace(TWO_STORES, "$2$1"));
  return tree;
}

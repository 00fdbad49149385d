// A copy of the project in which core publishes early. Every check of the ring must catch it.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inRoot, scratch } from "./tools.js";

const TWO_STORES = /^(.*ring\.store_slot\(.*\n)(.*ring\.store_tail\(.*\n)/m;

/** @returns {string} the copy's root */
export function publishEarlyTree() {
  const tree = scratch("mutant");
  rmSync(tree, { recursive: true, force: true });
  for (const part of ["Cargo.toml", "Cargo.lock", "cli", "core", "firmware", "sim", "web"]) {
    cpSync(inRoot(part), join(tree, part), { recursive: true, filter: (path) => basename(path) !== "target" });
  }
  const queue = join(tree, "core/src/queue.rs");
  const source = readFileSync(queue, "utf8");
  if (!TWO_STORES.test(source)) throw new Error("enqueue's two stores were not found");
  writeFileSync(queue, source.replace(TWO_STORES, "$2$1"));
  return tree;
}

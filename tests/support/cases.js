// The reference cases in cases/, as the terminal's tests and the page's both read them.
import { readFileSync } from "node:fs";
import { inRoot } from "../../tools/workspace.js";

/** @typedef {{ ring: string, files: string[], glue: string, capacity: number, cpu: string, role: string, verdict: string }} Ring */

/** @param {string} folder @returns {[string, any][]} */
export const casesIn = (folder) => Object.entries(JSON.parse(readFileSync(inRoot("cases", folder, "expected.json"), "utf8")));

/** A case's `mentions` or `never`. @param {string} text @returns {RegExp} */
export const pattern = (text) => new RegExp(text.replace("(?i)", ""), text.startsWith("(?i)") ? "i" : "");

/** One for each CPU and role. @returns {Ring[]} */
export function referenceRings() {
  const path = (/** @type {string} */ file) => inRoot("cases/rings", file);
  return casesIn("rings").flatMap(([ring, { files, glue, capacity, cases }]) =>
    cases.map((/** @type {object} */ own) => ({ ring, files: files.map(path), glue: path(glue), capacity, ...own })),
  );
}

/** @param {Ring} own @returns {string[]} */
export function verifyFlags({ files, cpu, role }) {
  return [...files, "--cpu", cpu, ["tx", "rx"].includes(role) ? "--uart" : "--producer", role];
}

/** @returns {{ name: string, path: string, verdict: string, also?: string[], kinds?: string[], variable?: string }[]} */
export function referencePrograms() {
  return ["sketches", "boards"].flatMap((folder) => casesIn(folder).map(([name, own]) => ({ name, path: inRoot("cases", folder, own.file), ...own })));
}

// Checks generated sketches with any build of `ringside`, and prints where it disagrees with their machine code.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { compareAll, counts, disagreementLines } from "./sketches/compare.js";
import { scratch } from "../tools/workspace.js";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { folder: { type: "string", default: scratch("sketches") }, jobs: { type: "string", default: "1" } },
});
const [binary, range = ""] = positionals;
const [first, end] = range.split("..").map(Number);
const jobs = Number(values.jobs);
if (!(first < end && jobs >= 1)) {
  console.error("usage: node tests/compare-sketches.js BINARY FIRST..END [--folder FOLDER] [--jobs N]");
  process.exit(2);
}

const onResult = (/** @type {import("./sketches/compare.js").Comparison} */ result) => disagreementLines(result).forEach((line) => console.log(line));
const results = await compareAll(first, end, { binary: resolve(binary), folder: values.folder, jobs, onResult });
const unknown = results.filter((result) => result.answer === "unknown").map((result) => result.seed);
if (unknown.length) console.log(`unknown: ${unknown.join(" ")}`);
console.log(counts(results));
console.log(`The sketches and their reports are in ${values.folder}.`);
process.exitCode = results.some((result) => result.disagreements.length) ? 1 : 0;

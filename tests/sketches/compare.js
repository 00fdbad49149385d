// Holds `ringside verify` against the machine code of generated sketches, and against its own answers for their twins.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesOf, MAIN_TAB, planOf, titleOf, TWINS } from "./grammar.js";
import { cachedHarm } from "./oracle.js";

/**
 * @typedef {"safe" | "conditional" | "fails" | "hangs" | "unknown" | "refused" | "no answer"} Answer `safe` has no condition
 * @typedef {{ seed: number, title: string, isHarmful: boolean, answer: Answer, disagreements: string[] }} Comparison
 * @typedef {{ binary: string, folder: string, jobs: number, onResult?: (result: Comparison) => void }} Options
 */

const MOST_MILLISECONDS = 120_000;

/** @param {string} binary @param {string} folder @param {import("./grammar.js").Files} files @returns {Promise<Answer>} */
async function answerFor(binary, folder, files) {
  const sketch = join(folder, "Sketch");
  rmSync(sketch, { recursive: true, force: true });
  mkdirSync(sketch, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(sketch, name), text);
  const json = await new Promise((resolve, reject) => {
    execFile(binary, ["verify", sketch, "--json"], { timeout: MOST_MILLISECONDS, maxBuffer: 1 << 28 }, (error, stdout) => {
      if (error?.syscall) reject(error);
      else resolve(stdout);
    });
  });
  if (!json) return "no answer";
  writeFileSync(join(folder, "report.json"), json);
  const { verdict, conditions } = JSON.parse(json);
  return verdict === "safe" && conditions?.length ? "conditional" : verdict;
}

/** @param {Answer} answer @param {boolean} isHarmful @returns {boolean} */
export function isWrong(answer, isHarmful) {
  // Every sketch compiles, and none waits.
  return ["refused", "no answer", "hangs", isHarmful ? "safe" : "fails"].includes(answer);
}

/** @param {number} seed @param {Options} options @returns {Promise<Comparison>} */
async function compare(seed, { binary, folder }) {
  const plan = planOf(seed);
  const files = filesOf(plan);
  const harm = cachedHarm(files);
  const isHarmful = harm !== null;
  const truth = harm ? `the machine shows harm after ${harm.turns} turns and ${harm.interrupts} interrupts` : "the machine shows no harm";
  const answer = await answerFor(binary, join(folder, `${seed}`), files);
  const disagreements = isWrong(answer, isHarmful) ? [`${answer}, but ${truth}`] : [];

  const [change, twinOf] = Object.entries(TWINS)[seed % Object.keys(TWINS).length];
  const twin = await answerFor(binary, join(folder, `${seed}-${change}`), filesOf(twinOf(plan)));
  if (twin !== answer) disagreements.push(`${answer}, but ${twin} once ${change}`);

  if (isHarmful && Object.keys(files).length > 1) {
    const hidden = await answerFor(binary, join(folder, `${seed}-hidden`), { [MAIN_TAB]: files[MAIN_TAB] });
    if (hidden === "safe") disagreements.push(`safe once its library is hidden, but ${truth}`);
  }
  return { seed, title: titleOf(plan), isHarmful, answer, disagreements };
}

/** @param {number} first @param {number} end the first seed that is left out @param {Options} options @returns {Promise<Comparison[]>} */
export async function compareAll(first, end, options) {
  const results = [];
  let next = first;
  const work = async () => {
    while (next < end) {
      const result = await compare(next++, options);
      options.onResult?.(result);
      results.push(result);
    }
  };
  await Promise.all(Array.from({ length: options.jobs }, work));
  return results;
}

/** @param {Comparison} result @returns {string[]} */
export const disagreementLines = ({ seed, title, disagreements }) => disagreements.map((words) => `${seed}: ${words} (${title})`);

/** @param {Comparison[]} results @returns {string} */
export function counts(results) {
  const tally = (/** @type {boolean} */ isHarmful) => {
    const answers = results.filter((result) => result.isHarmful === isHarmful).map((result) => result.answer);
    const kinds = [...new Set(answers)].sort().map((kind) => `${answers.filter((answer) => answer === kind).length} ${kind}`);
    return `${answers.length} ${isHarmful ? "harmful" : "harmless"} (${kinds.join(", ")})`;
  };
  return `${results.length} sketches: ${tally(true)}, ${tally(false)}; ${results.flatMap(disagreementLines).length} disagreements`;
}

// Paths and programs that the tools, the benchmarks and the tests share.
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const ARDUINO_AVR = process.env.ARDUINO_AVR ?? "/usr/share/arduino/hardware/arduino/avr";

/** @param {...string} parts @returns {string} */
export const inRoot = (...parts) => join(ROOT, ...parts);

/** A path for something that a tool or a test builds. @param {string} name @returns {string} */
export function scratch(name) {
  mkdirSync(inRoot("target/scratch"), { recursive: true });
  return inRoot("target/scratch", name);
}

/** The crates that Cargo.toml optimises even in a debug build. */
const OPTIMISED = ["board", "scheduler", "stepper", "teaching", "timing", "verify"];

/** @param {string} name @returns {string} the root of a fresh copy of the Rust crates */
export function copyOfSources(name) {
  const tree = scratch(name);
  rmSync(tree, { recursive: true, force: true });
  for (const part of ["Cargo.toml", "Cargo.lock", "cli", "core", "firmware", "scene", "web", ...OPTIMISED]) {
    cpSync(inRoot(part), join(tree, part), { recursive: true, filter: (path) => basename(path) !== "target" });
  }
  return tree;
}

/**
 * Throws if the program is missing or fails.
 * @param {string} program @param {string[]} args @param {import("node:child_process").ExecFileSyncOptions} [options]
 * @returns {string}
 */
export function run(program, args, options = {}) {
  return execFileSync(program, args, { cwd: ROOT, stdio: "pipe", maxBuffer: 1 << 28, ...options }).toString("latin1");
}

/** @type {Map<string, string>} */
const built = new Map();

/** @param {string} name @param {() => string} build @returns {string} */
export function once(name, build) {
  if (!built.has(name)) built.set(name, build());
  return built.get(name);
}

/** For a build that is run only once or twice, where optimising would take longer than it saves. */
export const UNOPTIMISED = OPTIMISED.flatMap((name) => ["--config", `profile.dev.package.ringside-${name}.opt-level=0`]);

/** Built as the Rust tests build it, since any other set of features would compile the checker again. @returns {string} */
export const binary = () => process.env.RINGSIDE_BINARY ?? once("ringside", buildBinary);

function buildBinary() {
  run("cargo", ["test", "--workspace", "--no-run"]);
  return inRoot("target/debug/ringside");
}

/** Runs `ringside --json`. @param {string[]} args @param {string | Uint8Array} [input] @returns {any} */
export function ringside(args, input) {
  return JSON.parse(spawnSync(binary(), [...args, "--json"], { input, encoding: "utf8", maxBuffer: 1 << 28 }).stdout);
}

/** The same, so that several can run at once. @param {string[]} args @param {string} [cwd] @returns {Promise<any>} */
export async function ringsideLater(args, cwd) {
  return JSON.parse(await new Promise((resolve) => execFile(binary(), [...args, "--json"], { cwd, maxBuffer: 1 << 28 }, (_, stdout) => resolve(stdout))));
}

/**
 * Every item under `./dev test all`, and otherwise the last of each kind.
 * @template T @param {T[]} items @param {(item: T) => string} kindOf @returns {T[]}
 */
export function sample(items, kindOf) {
  return process.env.RINGSIDE_ALL ? items : [...new Map(items.map((item) => [kindOf(item), item])).values()];
}

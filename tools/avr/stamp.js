// Ties the prebuilt files to their source, so that staleness shows under any compiler.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { SHIPPED, SKETCH, prebuilt } from "./firmware.js";
import { inRoot, run } from "../workspace.js";

export const STAMP = inRoot("firmware/prebuilt/stamp.json");

/** @param {string[]} files @returns {string} */
function digest(files) {
  return files.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex");
}

/** @param {string} folder @returns {string[]} */
function rustFilesIn(folder) {
  const names = readdirSync(inRoot(folder), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".rs")).sort().map((name) => inRoot(folder, name));
}

/** @returns {{ sources: string, outputs: string, compilers: string[] }} */
export function currentStamp() {
  const settings = ["Cargo.toml", "Cargo.lock", ".cargo/config.toml"].map((name) => inRoot("firmware", name));
  return {
    sources: digest([...rustFilesIn("core/src"), ...rustFilesIn("firmware/src"), ...settings, SKETCH.source]),
    outputs: digest([...SHIPPED, SKETCH].flatMap((build) => [prebuilt(build, "hex"), prebuilt(build, "json")])),
    compilers: ["rustc", "avr-gcc"].map((compiler) => run(compiler, ["--version"]).split("\n")[0]),
  };
}

// Compiles and checks off the page's thread. `pages/your_code/checker.rs` is the other end.
import { loadClang } from "./clang.js";
import init, { Verifier } from "./ringside-verifier.js";

/** @typedef {{ run: string, cursor: number }} Moment */
/** @typedef {{ check: object } | { scene: Moment } | { refit: Moment }} Request */

/** @param {string} kind @param {string} json @returns {void} */
const tell = (kind, json) => postMessage(`{"${kind}":${json}}`);

/** @param {"download" | "memory"} cause @param {unknown} error @returns {void} */
const fail = (cause, error) => tell("failed", JSON.stringify([cause, error instanceof Error ? error.message : String(error)]));

/** @returns {Promise<{ verifier: Verifier, host: import("./ringside-verifier.js").Host }>} */
async function load() {
  await init();
  const compile = await loadClang((done, total) => tell("downloading", JSON.stringify([done, total])));
  return { verifier: new Verifier(), host: { compile, progress: (json) => tell("progress", json) } };
}

const loaded = load().catch((error) => fail(error instanceof RangeError ? "memory" : "download", error));

addEventListener("message", async ({ data }) => {
  /** @type {Request} */
  const request = JSON.parse(data);
  const { verifier, host } = (await loaded) ?? {};
  if (!verifier || !host) return;
  try {
    if ("check" in request) tell("report", verifier.check(JSON.stringify(request.check), host));
    else if ("refit" in request) tell("refitted", verifier.refitted(request.refit.run, request.refit.cursor));
    else tell("scene", `[${JSON.stringify(request.scene)},${verifier.scene(request.scene.run, request.scene.cursor)}]`);
  } catch (error) {
    fail("memory", error);
  }
});

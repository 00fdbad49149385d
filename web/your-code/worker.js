// Compiles and checks off the page's thread. `pages/your_code/checker.rs` is the other end.
import { loadClang } from "./clang.js";
import init, { Verifier } from "./ringside-verifier.js";

/** @typedef {{ check: object } | { scene: { run: string, cursor: number } }} Request */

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
    else tell("scene", `[${JSON.stringify(request.scene)},${verifier.scene(request.scene.run, request.scene.cursor)}]`);
  } catch (error) {
    fail("memory", error);
  }
});

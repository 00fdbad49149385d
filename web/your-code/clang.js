// Runs @yowasp/clang from the modules in the store.
import { compilerModules } from "./compiler-store.js";
import { tapStandardOutput } from "./standard-output.js";

/** @typedef {import("./ringside-verifier.js").Host["compile"]} Compile */
/** @typedef {typeof import("@yowasp/clang") & { runClang: import("@yowasp/clang").Command }} Package */

/** An archive with nothing in it. Ringside brings its own headers, so the package's 30 MB are left out. */
const NO_RESOURCES = new Uint8Array(1024);

/**
 * The package fetches and compiles its files itself, in this order, and has no setting for that.
 * @param {Map<string, WebAssembly.Module>} modules @returns {Promise<Package>}
 */
async function started(modules) {
  const [realFetch, realCompile] = [globalThis.fetch, WebAssembly.compileStreaming];
  const compiled = [...modules.values()];
  globalThis.fetch = async () => new Response(NO_RESOURCES);
  WebAssembly.compileStreaming = async () => /** @type {WebAssembly.Module} */ (compiled.shift());
  try {
    const clang = /** @type {Package} */ (await import("@yowasp/clang"));
    await clang.runLLVM(undefined, {}, { fetchProgress() {} });
    return clang;
  } finally {
    [globalThis.fetch, WebAssembly.compileStreaming] = [realFetch, realCompile];
  }
}

/** @returns {{ write: (chunk: Uint8Array | null) => void, take: () => Uint8Array }} */
function collector() {
  let [bytes, length] = [new Uint8Array(1 << 16), 0];
  return {
    write(chunk) {
      if (!chunk) return;
      if (length + chunk.length > bytes.length) {
        const larger = new Uint8Array(2 * (length + chunk.length));
        larger.set(bytes);
        bytes = larger;
      }
      bytes.set(chunk, length);
      length += chunk.length;
    },
    take() {
      const all = bytes.slice(0, length);
      length = 0;
      return all;
    },
  };
}

/** @param {(done: number, total: number) => void} onDownload @returns {Promise<Compile>} */
export async function loadClang(onDownload) {
  const { runClang, Exit } = await started(await compilerModules(onDownload));
  const [stdout, stderr] = [collector(), collector()];
  tapStandardOutput(stdout.write);
  return (flags, names, files) => {
    const folder = Object.fromEntries(names.map((name, at) => [name, files[at]]));
    const toStandardOutput = flags.map((flag, at) => (flags[at - 1] === "-o" ? "-" : flag));
    let succeeded = true;
    try {
      runClang(["clang", ...toStandardOutput], folder, { synchronously: true, decodeASCII: false, stdout: stdout.write, stderr: stderr.write });
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      succeeded = false;
    }
    return { succeeded, product: stdout.take(), messages: new TextDecoder().decode(stderr.take()) };
  };
}

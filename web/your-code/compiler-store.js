// Downloads the compiler once, and keeps it compressed in a cache that outlives the site's releases.

/** service-worker.js knows this name too. */
const CACHE = "ringside-compiler";
const MODULES = ["llvm.core.wasm", "llvm.core2.wasm", "llvm.core3.wasm", "llvm.core4.wasm"];
const FOLDER = new URL(COMPILER_FOLDER, import.meta.url);

/** Where a whole module is kept in the cache. @param {string} name @returns {string} */
const addressOf = (name) => `${FOLDER}${name}.gz`;

/** A page on plain http, or in some private windows, has no cache. @returns {Promise<Cache | undefined>} */
const openCache = async () => globalThis.caches?.open(CACHE).catch(() => undefined);

/** @returns {Promise<boolean>} */
export async function hasCompiler() {
  const find = (/** @type {string} */ name) => globalThis.caches?.match(addressOf(name), { cacheName: CACHE }).catch(() => undefined);
  return (await Promise.all(MODULES.map(find))).every(Boolean);
}

/** @param {string} address @param {(bytes: number) => void} count @returns {Promise<Blob>} */
async function download(address, count) {
  const response = await fetch(address);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const counter = new TransformStream({
    transform(chunk, next) {
      count(chunk.length);
      next.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob();
}

/** @param {string} name @param {(bytes: number) => void} count @returns {Promise<Blob>} */
async function downloadParts(name, count) {
  const parts = COMPILER_PARTS.split(" ").filter((part) => part.startsWith(`${name}.`));
  return new Blob(await Promise.all(parts.map((part) => download(`${FOLDER}${part}`, count))));
}

/** What an earlier release kept may have been unpacked by its host. @param {Blob} file @returns {Promise<WebAssembly.Module>} */
async function compileModule(file) {
  const [firstByte] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
  const bytes = firstByte === 0x1f ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compileStreaming(new Response(bytes, { headers: { "content-type": "application/wasm" } }));
}

/** @param {Cache} cache @returns {Promise<void>} */
async function dropOtherVersions(cache) {
  const isOther = (/** @type {Request} */ { url }) => url.startsWith(new URL("..", FOLDER).href) && !url.startsWith(FOLDER.href);
  await Promise.all((await cache.keys()).filter(isOther).map((request) => cache.delete(request)));
}

/**
 * A file is kept only once it has compiled, so a broken download is never kept.
 * @param {(done: number, total: number) => void} onDownload
 * @returns {Promise<Map<string, WebAssembly.Module>>}
 */
export async function compilerModules(onDownload) {
  const cache = await openCache();
  const modules = new Map();
  let done = 0;
  for (const name of MODULES) {
    const kept = await (await cache?.match(addressOf(name)))?.blob();
    const file = kept ?? (await downloadParts(name, (bytes) => onDownload(Math.min((done += bytes), COMPILER_BYTES), COMPILER_BYTES)));
    try {
      modules.set(name, await compileModule(file));
    } catch (error) {
      if (!(error instanceof RangeError)) await cache?.delete(addressOf(name));
      throw error;
    }
    // With the disk full, the compiler still works this time.
    if (!kept) await cache?.put(addressOf(name), new Response(file)).catch(() => {});
  }
  if (cache) await dropOtherVersions(cache);
  return modules;
}

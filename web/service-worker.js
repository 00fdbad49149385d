// Asks the network first, so a new release is never hidden, and falls back on one whole release.

/** The build fills in both. */
const VERSION = "@VERSION@";
const FILES = "@FILES@".split(" ");

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Two copies of the site on one host keep separate caches. */
const PREFIX = `ringside ${worker.registration.scope} `;
const CACHE = PREFIX + VERSION;

/** The compiler has a cache of its own, which is there once somebody has asked for a check. */
const COMPILER_CACHE = "ringside-compiler";

/** @param {string} file @returns {boolean} */
const isChecker = (file) => /your-code-worker|ringside-verifier/.test(file);

/** @param {string[]} files @returns {Promise<void>} */
async function keep(files) {
  const cache = await caches.open(CACHE);
  const absent = await Promise.all(files.map(async (file) => ((await cache.match(file)) ? [] : [file])));
  await cache.addAll(absent.flat().map((file) => new Request(file, { cache: "no-cache" })));
}

/** @returns {Promise<void>} */
async function install() {
  const wantsChecker = await caches.has(COMPILER_CACHE);
  await keep(["./", ...FILES.filter((file) => wantsChecker || !isChecker(file))]);
  await worker.skipWaiting();
}

/** @returns {Promise<void>} */
async function dropOlderReleases() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request @returns {Promise<Response>} */
async function answer(request) {
  try {
    return await fetch(request, { cache: "no-cache" });
  } catch {
    return (await caches.match(request, { cacheName: CACHE, ignoreSearch: true })) ?? Response.error();
  }
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderReleases()));
worker.addEventListener("message", (event) => event.waitUntil(keep(FILES.filter(isChecker))));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

// usage: node scripts/shorten-imports.js GLUE.js...
// wasm-bindgen ends each import's name with a hash, which does not compress, and is in both the glue and the module.
import { readFileSync, writeFileSync } from "node:fs";

const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;
const HASHED = /_[0-9a-f]{16}$/;

/** @param {number} number @returns {Buffer} in LEB128, as wasm writes a length */
function encoded(number) {
  const bytes = [];
  for (; number >= 0x80; number >>>= 7) bytes.push((number & 0x7f) | 0x80);
  return Buffer.from([...bytes, number]);
}

/** @param {Buffer} wasm @param {number} at where a section's id is @returns {{ start: number, end: number }} of its contents */
function sectionAt(wasm, at) {
  let [length, start] = [0, at + 1];
  for (let shift = 0, hasMore = true; hasMore; shift += 7) {
    length |= (wasm[start] & 0x7f) << shift;
    hasMore = wasm[start++] >= 0x80;
  }
  return { start, end: start + length };
}

/** @param {string} name @returns {string} its bytes as a module holds them, one to a character */
const stored = (name) => encoded(name.length).toString("latin1") + name;

/** @param {string} gluePath @returns {void} */
function shorten(gluePath) {
  const wasmPath = gluePath.replace(/\.js$/, "_bg.wasm");
  const wasm = readFileSync(wasmPath);
  let at = HEADER_BYTES;
  while (wasm[at] !== IMPORT_SECTION) at = sectionAt(wasm, at).end;
  const { start, end } = sectionAt(wasm, at);

  let imports = wasm.toString("latin1", start, end);
  let glue = readFileSync(gluePath, "utf8");
  const names = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).map(({ name }) => name);
  for (const [number, name] of names.filter((name) => HASHED.test(name)).entries()) {
    imports = imports.replace(stored(name), stored(`import${number}`));
    glue = glue.replaceAll(name, `import${number}`);
  }
  const section = Buffer.from(imports, "latin1");
  writeFileSync(wasmPath, Buffer.concat([wasm.subarray(0, at + 1), encoded(section.length), section, wasm.subarray(end)]));
  writeFileSync(gluePath, glue);
}

process.argv.slice(2).forEach(shorten);

// This build of clang writes its output a word at a time, and the package's own way of taking each
// write would be three quarters of a compilation. So the writes are taken straight from clang's memory.

const STANDARD_OUTPUT = 1;

/** WASI's `fd_write`. @typedef {(file: number, parts: number, count: number, written: number) => number} Write */

/** @param {WebAssembly.Memory} memory @param {(chunk: Uint8Array) => void} take @param {Write} usual @returns {Write} */
function tapped(memory, take, usual) {
  return (file, parts, count, written) => {
    if (file !== STANDARD_OUTPUT) return usual(file, parts, count, written);
    const view = new DataView(memory.buffer);
    let total = 0;
    for (let part = parts; part < parts + 8 * count; part += 8) {
      const chunk = new Uint8Array(memory.buffer, view.getUint32(part, true), view.getUint32(part + 4, true));
      take(chunk);
      total += chunk.length;
    }
    view.setUint32(written, total, true);
    return 0;
  };
}

/** @param {(chunk: Uint8Array) => void} take @returns {void} */
export function tapStandardOutput(take) {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      const wasi = imports?.wasi_snapshot_preview1;
      if (!wasi) return new Instance(module, imports);
      /** @type {Write} */
      const fd_write = (...call) => write(...call);
      const instance = new Instance(module, { ...imports, wasi_snapshot_preview1: { ...wasi, fd_write } });
      const write = tapped(/** @type {WebAssembly.Memory} */ (instance.exports.memory), take, wasi.fd_write);
      return instance;
    },
  });
}

// A plain static host that serves dist/ under a sub-path.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { inRoot } from "../../tools/workspace.js";

const BASE = "/course/ringside/";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

/**
 * `edits` maps a file's name to a function of its content. One that returns null hides the file.
 * @returns {Promise<{ url: string, requests: string[], edits: Map<string, (text: string) => string | null>, state: { isDown: boolean, compresses: boolean }, close: () => void }>}
 */
export async function serveSite() {
  const [requests, edits, state] = [[], new Map(), { isDown: false, compresses: false }];
  const server = createServer(async (request, response) => {
    if (state.isDown) return request.destroy();
    const { pathname } = new URL(request.url, "http://localhost");
    const file = pathname.slice(BASE.length) || "index.html";
    requests.push(file);
    let body = pathname.startsWith(BASE) ? await readFile(inRoot("dist", file)).catch(() => null) : null;
    if (edits.has(file)) body = edits.get(file)(String(body));
    if (state.compresses && body) {
      response.setHeader("content-encoding", "gzip");
      body = gzipSync(body);
    }
    response.writeHead(body === null ? 404 : 200, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}${BASE}`, requests, edits, state, close };
}

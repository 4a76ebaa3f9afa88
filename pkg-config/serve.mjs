// A static server like GitHub Pages: it allows other origins to read, and sends none of the headers that threads need.
// Usage: node serve.mjs FOLDER [PORT]

import { realpathSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The headers that threads need, for a server that is asked to send them. */
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

async function answer(folder, base, request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  const path = posix.normalize(decodeURIComponent(pathname).replaceAll("\\", "/"));
  if (!path.startsWith(base)) throw new Error("outside the site");
  const file = join(folder, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
  if ((await stat(file)).isDirectory()) return response.writeHead(301, { Location: `${encodeURI(path)}/` }).end();
  const content = await readFile(file);
  const type = TYPES[extname(file)] ?? "application/octet-stream";
  return response.writeHead(200, { "Content-Type": type, "Access-Control-Allow-Origin": "*" }).end(content);
}

/** Serves `folder` on loopback under the path `base`. Port 0 is any free one. Resolves to `{ url, close }`. */
export function serve(folder, { port = 0, base = "/", headers = {} } = {}) {
  const server = createServer((request, response) => {
    response.setHeaders(new Headers(headers));
    answer(folder, base, request, response).catch(() => response.writeHead(404).end("Not found"));
  });
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return new Promise((resolve, reject) => {
    server.on("error", reject);
    server.listen(port, "127.0.0.1", () => resolve({ url: `http://127.0.0.1:${server.address().port}${base}`, close }));
  });
}

if (process.argv[1] && realpathSync(process.argv[1]) === import.meta.filename) {
  const [folder, port = "0"] = process.argv.slice(2);
  const { url } = await serve(folder, { port: Number(port) }).catch((error) =>
    error.code === "EADDRINUSE" ? serve(folder) : Promise.reject(error),
  );
  console.log(`StokesLab is at ${url} (Ctrl-C stops it)`);
}

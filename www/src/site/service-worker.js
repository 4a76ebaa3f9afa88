// Adds the headers that threads need, and keeps the site for use offline. The build defines FILES and VERSION.
// It asks the network first, so a new deployment shows at once. It leaves alone whatever is not the site's own, which
// includes the releases in folders below it.

import { HASHED } from "../../../pkg-config/hashed.mjs";

const SCOPE = self.registration.scope;
const PREFIX = `stokeslab ${SCOPE} `;
const CACHE = PREFIX + VERSION;
const URLS = FILES.map((file) => SCOPE + file);
/** How long the server may take over a file of which there is a copy. */
const PATIENCE_MS = 3000;

/** Such a file never changes. It may belong to another build than this one. */
function isHashed(url) {
  return url.startsWith(SCOPE) && HASHED.test(url.slice(SCOPE.length));
}

/** The site's file that an address stands for, if any. */
function fileOf(address) {
  const url = address.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  return URLS.includes(url) || isHashed(url) ? url : undefined;
}

async function keepOffline() {
  const cache = await caches.open(CACHE);
  if ((await cache.keys()).length === 0) await cache.addAll(URLS.map((url) => new Request(url, { cache: "no-cache" })));
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** The server's answer, once all of it has come. Undefined if the server is out of reach or out of order. */
async function whole(request) {
  try {
    const response = await fetch(request);
    await response.clone().arrayBuffer();
    return response.status >= 500 || response.status === 429 ? undefined : response;
  } catch {
    return undefined;
  }
}

async function load(request, file) {
  const copy = await caches.match(file, { ignoreVary: true }).catch(() => undefined);
  if (!copy) return fetch(request).catch(() => Response.error());
  if (isHashed(file)) return copy;
  const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  return (await Promise.race([whole(request), patience])) ?? copy;
}

async function respond(request, file) {
  const response = await load(request, file);
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
// The page asks once it has loaded, so that the first visit does not wait for the whole site.
self.addEventListener("message", (event) => event.waitUntil(keepOffline()));
self.addEventListener("fetch", (event) => {
  const file = event.request.method === "GET" ? fileOf(event.request.url) : undefined;
  if (file) event.respondWith(respond(event.request, file));
});

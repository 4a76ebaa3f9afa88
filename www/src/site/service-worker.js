// Adds the headers that threads need, and keeps the site for use offline. The build defines FILES and VERSION.
// It asks the network first, so a new deployment shows at once, and it leaves alone whatever is not the site's own.

const SCOPE = self.registration.scope;
const PREFIX = `stokeslab ${SCOPE} `;
const CACHE = PREFIX + VERSION;
const URLS = FILES.map((file) => SCOPE + file);

/** The site's file that an address stands for, if any. */
function fileOf(address) {
  const url = address.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  return URLS.includes(url) ? url : undefined;
}

async function keepOffline() {
  const cache = await caches.open(CACHE);
  if ((await cache.keys()).length === 0) await cache.addAll(URLS.map((url) => new Request(url, { cache: "no-cache" })));
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

async function respond(request, file) {
  const response = await fetch(request).catch(
    async () => (await caches.match(file, { ignoreVary: true })) ?? Response.error(),
  );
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

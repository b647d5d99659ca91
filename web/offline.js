// The service worker, which keeps a copy of the site. The build puts RELEASE and FILES in front of it.
// All files but the pages lie in folders that are named for their content, so a copy of one is never out of date.
const PREFIX = `bintrack ${registration.scope} `, CACHE = PREFIX + RELEASE;
// On a poor connection, the copy of a page is better than waiting any longer.
const PATIENCE_MS = 3000;
const isPage = (path) => !path.includes("/") || path === "./";

async function keepCopy() {
  const cache = await caches.open(CACHE);
  await Promise.all(FILES.map(async (path) => {
    const earlier = isPage(path) ? null : await caches.match(path);
    const response = earlier ?? (await fetch(path, { cache: isPage(path) ? "reload" : "default" }));
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    // A browser refuses a redirected answer for a page, and some hosts redirect from "licences.html".
    await cache.put(path, new Response(response.body, { headers: { "Content-Type": response.headers.get("Content-Type") } }));
  }));
  await skipWaiting();
}

async function removeOldCopies() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  // The last one stays for tabs that are still open.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await clients.claim();
}

/** The server's page if it answers in time, which is how a new release arrives. */
async function page(request) {
  const address = request.url.replace(/index\.html(?=$|[?#])/, "");
  const copy = await caches.match(address, { cacheName: CACHE, ignoreSearch: true });
  if (!copy) return fetch(request);
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 400 ? response : copy), () => copy);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, copy))]);
}

addEventListener("install", (event) => event.waitUntil(keepCopy()));
addEventListener("activate", (event) => event.waitUntil(removeOldCopies()));
addEventListener("fetch", (event) => {
  const { request } = event;
  if (!request.url.startsWith(registration.scope)) return;
  event.respondWith(request.mode === "navigate" ? page(request) : caches.match(request).then((copy) => copy ?? fetch(request)));
});

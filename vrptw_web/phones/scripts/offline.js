// A service worker that caches the page, so that it also opens with no signal.
const worker = /** @type {any} */ (globalThis);
const page = worker.registration.scope;
const SLOW_MS = 4000;

worker.addEventListener("install", (event) => event.waitUntil(fetchAndCache()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  if (event.request.mode === "navigate") event.respondWith(freshOrCached());
});

async function fetchAndCache() {
  const response = await fetch(page), cache = await caches.open("vrptw");
  if (response.ok) await cache.put(page, response.clone());
  return response;
}

// If the link no longer works, the cached page is shown one last time, to list any unsent reports.
async function freshOrCached() {
  const kept = await caches.match(page), fresh = fetchAndCache();
  if (!kept) return fresh;
  const tooSlow = new Promise((resolve) => setTimeout(resolve, SLOW_MS));
  const response = await Promise.race([fresh, tooSlow]).catch(() => null);
  if (response?.status === 404) {
    await (await caches.open("vrptw")).delete(page);
    await worker.registration.unregister();
  }
  return response?.ok ? response : kept;
}

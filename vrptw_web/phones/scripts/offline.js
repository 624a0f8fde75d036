// A service worker: it keeps the page, so that it also opens with no signal.
const worker = /** @type {any} */ (globalThis);
const page = worker.registration.scope;
const SLOW_MS = 4000;

worker.addEventListener("install", (event) => event.waitUntil(fetchAndKeep()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  if (event.request.mode === "navigate") event.respondWith(freshOrKept());
});

async function fetchAndKeep() {
  const response = await fetch(page), cache = await caches.open("vrptw");
  if (response.ok) await cache.put(page, response.clone());
  return response;
}

// A link that no longer works gets the kept page once more, which lists any unsent reports.
async function freshOrKept() {
  const kept = await caches.match(page), fresh = fetchAndKeep();
  if (!kept) return fresh;
  const tooSlow = new Promise((resolve) => setTimeout(resolve, SLOW_MS));
  const response = await Promise.race([fresh, tooSlow]).catch(() => null);
  if (response?.status === 404) {
    await (await caches.open("vrptw")).delete(page);
    await worker.registration.unregister();
  }
  return response?.ok ? response : kept;
}

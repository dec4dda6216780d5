// Keeps field mode's page and files, so that they open with no signal. It never touches the
// store of unsent work, and never answers for the server's data.

const { release, root, files } = {{ settings|safe }};
const PREFIX = "piledriving-field-";
const CACHE = PREFIX + release;
const PAGES = new RegExp(`^${root}(\\d+/)?$`);

// All or nothing. A redirect would be a sign-in page or a hotspot's, so it counts as a failure.
async function fill() {
  const requests = [root, ...files].map((url) => new Request(url, { cache: "no-cache", redirect: "error" }));
  await (await caches.open(CACHE)).addAll(requests);
}

// If this fails, the browser keeps the last release, whose cache is still whole.
self.addEventListener("install", (event) => event.waitUntil(fill().then(() => self.skipWaiting())));

self.addEventListener("activate", (event) => event.waitUntil(replaceLastRelease()));

async function replaceLastRelease() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const isPage = PAGES.test(pathname);
  if (event.request.method === "GET" && origin === location.origin && (isPage || files.includes(pathname))) {
    event.respondWith(answer(event.request, isPage ? root : pathname));
  }
});

async function answer(request, key) {
  const kept = () => caches.match(key, { cacheName: CACHE, ignoreVary: true });
  // The browser may have emptied the cache and left this worker.
  if (key === root && !(await kept())) await fill().catch(() => {});
  return (await kept()) ?? fetch(request);
}

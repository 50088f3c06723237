// Serves one release, whole, from this device. The build puts `RELEASE` in front of this file.
//
// Every file is checked against its hash, so a release is either kept complete or not at all. A new one waits
// until no page of the old one is at work.

/** Each file's path, and its SHA-256 hash in base 64. */
type Hashes = Record<string, string | undefined>;

declare const RELEASE: {
  /** Fetched at once. */
  page: Hashes;
  /** Kept when it is first used. */
  data: Hashes;
  champions: Hashes;
  /** Likewise, and then with each new release. */
  languages: Hashes;
};

const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;
const HASHES = { ...RELEASE.page, ...RELEASE.data, ...RELEASE.champions, ...RELEASE.languages };

/** Releases share one cache, since a file that has not changed has the same key in each. */
const openCache = (): Promise<Cache> => caches.open(`evoscope ${scope}`);
const keyOf = (path: string): string => `${scope}${path}?${encodeURIComponent(HASHES[path]!)}`;

async function hashOf(response: Response): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer());
  return btoa(String.fromCharCode(...new Uint8Array(digest)));
}

async function download(path: string): Promise<Response> {
  // The browser's own cache may hold another release's copy.
  for (const cache of ["default", "reload"] as const) {
    const response = await fetch(scope + path, { cache });
    if (!response.ok) return response;
    if ((await hashOf(response)) === HASHES[path]) return response;
  }
  return new Response(null, { status: 409, statusText: "Damaged or from another release" });
}

/** With `isOptional`, a file that cannot be stored is still served. */
async function obtain(path: string, isOptional: boolean): Promise<Response> {
  const cache = await openCache();
  const kept = await cache.match(keyOf(path), { ignoreVary: true });
  if (kept) return kept;
  const response = await download(path);
  const storing = response.ok
    ? cache.put(keyOf(path), response.clone())
    : Promise.reject(new Error(`${path} is missing`));
  await (isOptional ? storing.catch(() => {}) : storing);
  return response;
}

worker.addEventListener("install", (event) => {
  const keep = async (): Promise<void> => {
    const kept = (await (await openCache()).keys()).map(({ url }) => url.split("?")[0]);
    const used = Object.keys(RELEASE.languages).filter((path) => kept.includes(scope + path));
    await Promise.all([...Object.keys(RELEASE.page), ...used].map((path) => obtain(path, false)));
  };
  event.waitUntil(keep());
});

worker.addEventListener("activate", (event) => {
  const sweep = async (): Promise<void> => {
    const [cache, wanted] = [await openCache(), new Set(Object.keys(HASHES).map(keyOf))];
    // A yet newer release that is being fetched needs what it has put there.
    const stale = worker.registration.installing ? [] : (await cache.keys()).filter(({ url }) => !wanted.has(url));
    await Promise.all(stale.map((request) => cache.delete(request)));
    await worker.clients.claim();
  };
  event.waitUntil(sweep());
});

/** What of this release the cache lacks, by path. */
async function findMissing(): Promise<{ page: string[]; data: string[]; dataFiles: number }> {
  const kept = new Set((await (await openCache()).keys()).map(({ url }) => url));
  const [page, data] = [RELEASE.page, RELEASE.data].map((part) =>
    Object.keys(part).filter((path) => !kept.has(keyOf(path))),
  );
  return { page, data, dataFiles: Object.keys(RELEASE.data).length };
}

worker.addEventListener("message", (event) => {
  if (event.data === "find missing")
    return event.waitUntil(findMissing().then((missing) => event.ports[0].postMessage(missing)));
  // A page that has only just opened asks a waiting release to take over. It is answered only if that is refused.
  const decide = async (): Promise<void> => {
    const pages = await worker.clients.matchAll({ includeUncontrolled: true });
    if (pages.filter(({ url }) => url.startsWith(scope)).length <= 1) await worker.skipWaiting();
    else event.ports[0].postMessage("another page is open");
  };
  event.waitUntil(decide());
});

worker.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const path = url
    .slice(scope.length)
    .replace(/[?#].*/, "")
    .replace(/^index\.html$/, "");
  if (method === "GET" && url.startsWith(scope) && Object.hasOwn(HASHES, path)) event.respondWith(obtain(path, true));
});

// The service worker of the hosted editor and of exported apps. It keeps one whole version of their files, and answers
// with that only when the server does not. So a visit with a connection always gets the newest.

import type { OfflineList } from "../../formats/export/offline.ts";
import { SHELF_FOLDER } from "../../site/shelf.ts";

interface LastingEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent {
  readonly request: Request;
  respondWith(answer: Promise<Response>): void;
}

/** TypeScript's own types for this cannot be loaded together with the DOM's. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LastingEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};
declare const OFFLINE: OfflineList;

/** How long a page waits for a server that neither answers nor refuses. */
const PATIENCE_MS = 4000;
const NOT_FOUND = 404;

const { scope } = self.registration;
/** Many games may share a host, and with it the names of caches. */
const cachePrefix = `smelt ${scope} `;
const cacheName = cachePrefix + OFFLINE.version;
const addresses = new Set(OFFLINE.paths.map((path) => new URL(path, scope).href));
/** A page that came from the cache gets its other files from there too, as the server's may be of another version. */
let isPageFromCache = false;

async function keepAll(): Promise<void> {
  const cache = await caches.open(cacheName);
  for (const address of addresses) {
    // An attempt that broke off is carried on.
    if (await cache.match(address)) continue;
    const response = await fetch(address, { cache: "no-cache" });
    // A site may be put up without the examples.
    if (response.status === NOT_FOUND && address.startsWith(scope + SHELF_FOLDER)) continue;
    if (!response.ok) throw new Error(`${address} could not be fetched`);
    // A copy, as a page may not be answered with a response that was redirected, and hosts do redirect index.html.
    const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
    await cache.put(address, new Response(await response.blob(), { headers }));
  }
  await self.skipWaiting();
}

async function dropOlderVersions(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(cachePrefix) && name !== cacheName) await caches.delete(name);
  }
  await self.clients.claim();
}

async function answer(request: Request, address: string): Promise<Response> {
  const isPage = request.mode === "navigate";
  const kept = await caches.match(address, { cacheName }).catch(() => undefined);
  if (!kept) return fetch(request);
  if (!isPage && isPageFromCache) return kept;
  const asking = fetch(request, { cache: "no-cache" }).catch(() => undefined);
  const givingUp = new Promise<undefined>((resolve) => isPage && setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([asking, givingUp]);
  const chosen = fresh?.ok || fresh?.type === "opaqueredirect" ? fresh : kept;
  if (isPage) isPageFromCache = chosen === kept;
  return chosen;
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderVersions()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  const address = origin + pathname.replace(/\/$/, "/index.html");
  if (request.method === "GET" && addresses.has(address)) event.respondWith(answer(request, address));
});

import { FileError } from "../base/errors.ts";
import { LIMITS, MIB } from "../base/limits.ts";
import { SHELF_FOLDER, SHELF_INDEX, type ShelfEntry } from "../site/shelf.ts";

const UNREACHABLE = "it could not be fetched. Check the connection; another site must also allow this with CORS";

export async function fetchOk(url: URL | string): Promise<Response> {
  const response = await fetch(url).catch(() => undefined);
  if (!response) throw new FileError(String(url), UNREACHABLE);
  if (!response.ok) throw new FileError(String(url), `the server answered ${response.status} ${response.statusText}`);
  return response;
}

/** Gives up on anything larger than a cart can be, since the address may be a stranger's. */
export async function fetchBytes(url: URL | string): Promise<Uint8Array<ArrayBuffer>> {
  const reader = (await fetchOk(url)).body?.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    chunks.push(part.value);
    length += part.value.length;
    if (length <= LIMITS.packBytes) continue;
    await reader?.cancel();
    throw new FileError(String(url), `it is larger than ${LIMITS.packBytes / MIB} MiB`);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** The site's example carts, with `cart` and `thumbnail` as whole URLs. */
export async function readShelf(site: string | URL): Promise<ShelfEntry[]> {
  const folder = new URL(SHELF_FOLDER, site);
  const entries: ShelfEntry[] = await (await fetchOk(new URL(SHELF_INDEX, folder))).json();
  const locate = (name: string): string => new URL(encodeURIComponent(name), folder).href;
  return entries.map((entry) => ({ ...entry, cart: locate(entry.cart), thumbnail: locate(entry.thumbnail) }));
}

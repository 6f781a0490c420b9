import { SHELF_FOLDER, SHELF_INDEX, type ShelfEntry } from "../site/shelf.ts";
import { fetchOk } from "./fetch.ts";

/** The site's example carts, with `cart` and `thumbnail` as whole URLs. */
export async function readShelf(site: string | URL): Promise<ShelfEntry[]> {
  const folder = new URL(SHELF_FOLDER, site);
  const entries: ShelfEntry[] = await (await fetchOk(new URL(SHELF_INDEX, folder))).json();
  const locate = (name: string): string => new URL(encodeURIComponent(name), folder).href;
  return entries.map((entry) => ({ ...entry, cart: locate(entry.cart), thumbnail: locate(entry.thumbnail) }));
}

/** One example cart, as carts/index.json of the site lists it. The two file names are relative to that file. */
export interface ShelfEntry {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly cart: string;
  readonly thumbnail: string;
}

/** Relative to the site's root. */
export const SHELF_FOLDER = "carts/";
export const SHELF_INDEX = "index.json";

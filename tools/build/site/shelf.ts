import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Cart, Program } from "../../../runner/formats/cart/cart.ts";
import { SHELF_FOLDER, SHELF_INDEX, type ShelfEntry } from "../../../runner/site/shelf.ts";
import { features } from "../features.ts";
import { firmware } from "../firmware.ts";
import { fromRoot, type Target } from "../target.ts";
import { cartPackages } from "./cart-packages.ts";

const FOLDER = fromRoot(`dist/site/${SHELF_FOLDER}`);
const THUMBNAIL = "thumbnail.png";
const LAST = Number.MAX_SAFE_INTEGER;

// The console is imported when it is needed, as it would slow every build that finds nothing to do.

async function renderThumbnail(cart: Cart, program: Program): Promise<Uint8Array> {
  const { thumbnailOf } = await import("../../../runner/node/thumbnail.ts");
  const { encodePng } = await import("../../../runner/formats/image/encode.ts");
  return encodePng(await thumbnailOf(cart, program, console.warn));
}

async function shelve(name: string): Promise<{ entry: ShelfEntry; order: number }> {
  const { programOf } = await import("../../../runner/compile/bundle/compile.ts");
  const { packCart, withoutTests } = await import("../../../runner/formats/cart/cart.ts");
  const { MANIFEST_PATH, readJsonObject } = await import("../../../runner/formats/cart/manifest.ts");
  const { readCart } = await import("../../../runner/node/cart-source/read-cart.ts");
  const { loadEsbuild } = await import("../../../runner/node/esbuild.ts");
  const cart = withoutTests(await readCart(fromRoot(`carts/${name}`)));
  const program = await programOf(cart, loadEsbuild);
  const { description = "", order = LAST } = readJsonObject(cart.files.get(MANIFEST_PATH) ?? new Uint8Array(), name);
  const { title } = cart.manifest;
  const entry = { name, title, description: String(description), cart: `${name}.dtp`, thumbnail: `${name}.png` };
  writeFileSync(join(FOLDER, entry.cart), packCart(cart, program));
  writeFileSync(join(FOLDER, entry.thumbnail), cart.files.get(THUMBNAIL) ?? (await renderThumbnail(cart, program)));
  return { entry, order: Number(order) };
}

/** Each folder of carts/ with a cart.json, packed and pictured. That file's "description" and "order" are for the shelf. */
export const shelf: Target = {
  name: "shelf",
  sources: ["carts", "sdk", "runner"],
  needs: [firmware, features, cartPackages],
  async build(): Promise<void> {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER, { recursive: true });
    const names = readdirSync(fromRoot("carts")).filter((name) => existsSync(fromRoot(`carts/${name}/cart.json`)));
    const shelved = await Promise.all(names.sort().map(shelve));
    const entries = shelved.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
    writeFileSync(join(FOLDER, SHELF_INDEX), JSON.stringify(entries));
  },
};

import { encodeText } from "../../runner/base/text.ts";
import { type Cart, cartFromFiles, openCart } from "../../runner/formats/cart/cart.ts";
import { MANIFEST_PATH, writeManifest } from "../../runner/formats/cart/manifest.ts";
import type { ShelfEntry } from "../../runner/site/shelf.ts";
import { fetchBytes, readShelf } from "../../runner/web/fetch.ts";
import { SITE } from "../site.ts";
import { randomId } from "../storage/journal.ts";

/** What a first visit opens: a small game that is played at once, with its constants at the top. */
const FIRST_VISIT = "platformer";

const BLANK_MAIN = `import { direction, openScreen, rect, run } from "smelt/kit";

openScreen({ width: 640, height: 480, background: 0xff203048 });

const SPEED = 200;

export const state = { x: 304, y: 224 };

await run((dt) => {
  state.x += direction().x * SPEED * dt;
  state.y += direction().y * SPEED * dt;
  rect(state.x, state.y, 32, 32, 0xffffd35c);
});
`;

/** A game made from a template is a new game, and must not share the template's save data. New games have clean edges. */
function asNewGame({ files, manifest, name }: Cart): Cart {
  return cartFromFiles(
    new Map(files).set(MANIFEST_PATH, writeManifest({ ...manifest, id: randomId(), cleanEdges: true })),
    name,
  );
}

export function blankCart(): Cart {
  return asNewGame(cartFromFiles(new Map([["main.ts", encodeText(BLANK_MAIN)]]), "Untitled"));
}

export async function templateCart({ cart, name }: ShelfEntry): Promise<Cart> {
  return asNewGame(openCart(await fetchBytes(cart), name));
}

/** A site without examples has none to offer. */
export function listTemplates(): Promise<ShelfEntry[]> {
  return readShelf(SITE).catch(() => []);
}

export async function firstVisitCart(): Promise<Cart> {
  const shelf = await listTemplates();
  const entry = shelf.find(({ name }) => name === FIRST_VISIT) ?? shelf.at(0);
  return entry ? templateCart(entry) : blankCart();
}

import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { writePack } from "../../runner/formats/archive/dtp.ts";
import { openCart, packCart } from "../../runner/formats/cart/cart.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { readCart } from "../../runner/node/cart-source/read-cart.ts";
import { folderWith, load } from "../support/carts/test-cart.ts";
import { filesOf, opening } from "../support/machine.ts";
import { SAVED_AS } from "../unit/formats/samples.ts";

const fromNotepad = (text) => SAVED_AS["UTF-16LE with a BOM"](text.replaceAll("\n", "\r\n"));
const SHEET = {
  "Étoile.png": encodePng(blankImage(8, 4)),
  "content.meta": fromNotepad("\n S , étoile , .\\étoile.PNG , 0, 0, 6, 4 "),
};

const UNTIDY = {
  "cart.json": SAVED_AS["UTF-8 with a BOM"]('\r\n{ "title": " 星 ", "entry": ".\\\\src\\\\jeu.ts" }'),
  "src/jeu.ts": fromNotepad(`${opening()} import { greeting } from "./Mots";
    const sheet = new S.smAnmFile(); sheet.loadAnmFromMemory(S.readFile(".\\\\Art\\\\décor.anm"));
    console.log(greeting, sheet.getTextureInfo("étoile").rect.w, S.listFiles().length);`),
  "src/mots.ts": SAVED_AS.CR('// é\nexport const greeting = "こんにちは";'),
  // As macOS spells it.
  ["art/décor.anm".normalize("NFD")]: writePack(filesOf(SHEET), { gzip: false }),
  ".DS_Store": "\0",
  ".git/config": "",
};

test("an untidy cart gives one result as a folder, a zip, a pack, and a pack that was gunzipped and renamed", async () => {
  const folder = folderWith(UNTIDY);
  const pack = packCart(await readCart(folder));
  const zip = zipSync(Object.fromEntries([...filesOf(UNTIDY)].map(([path, bytes]) => [`Mon jeu\\${path}`, bytes])));
  const renamed = join(folderWith({ "jeu (1).bin": gunzipSync(pack) }), "jeu (1).bin");
  for (const source of [folder, zip, pack, renamed]) {
    const cart = await load(source);
    expect(cart.log).toEqual(["こんにちは 6 4"]);
    expect(cart.warnings).toEqual(new Array(3).fill(expect.stringMatching(/differs in letter case/)));
  }
});

test("a zipped project leaves out what its folder would: unused packages and exported pages", async () => {
  const kept = {
    "main.ts": 'import { n } from "@my/used"; console.log(n);',
    "node_modules/@my/used/index.js": 'export { n } from "deeper";',
    "node_modules/deeper/index.js": "export const n = 7;",
  };
  const unused = Array.from({ length: 5000 }, (_, nth) => [`node_modules/tool/${nth}.js`, ""]);
  const files = filesOf({ ...kept, ...Object.fromEntries(unused), "game.html": "" });
  const zip = zipSync(Object.fromEntries([...files].map(([path, bytes]) => [`game/${path}`, bytes])));
  expect([...openCart(zip, "game.zip").files.keys()]).toEqual(Object.keys(kept));
  expect((await load(zip)).log).toEqual(["7"]);
});

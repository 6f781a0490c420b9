import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { loadCart } from "smelt-console/test";
import { onTestFinished } from "vitest";
import { opening } from "../machine.ts";

/** `loadCart`, disposed of when the test ends. */
export async function load(source, options) {
  const cart = await loadCart(source, options);
  onTestFinished(() => cart.dispose());
  return cart;
}

/** A main.ts with `top` on line 2, and `each` on line 4, in its update. */
export function looping(top, each = "") {
  return { "main.ts": `${opening()}\n${top}\nsm.smUpdateFunc(() => {\n${each}\n});\nawait sm.smMainLoop();` };
}

/** A new folder with these files, which lasts until the test ends. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "smelt-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data);
  }
  return folder;
}

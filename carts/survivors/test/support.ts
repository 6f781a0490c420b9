import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import type { TestCart } from "../../../runner/node/testing/index.ts";
import { SMK_DOWN, SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_Z } from "../../../sdk/protocol/keys.ts";

/** The cart's files, with the functions of probe.ts among its exports. */
export async function probedFiles(): Promise<Record<string, Uint8Array | string>> {
  const { files } = await readCart(fileURLToPath(new URL("..", import.meta.url)));
  const read = (path: string): string => readFileSync(new URL(path, import.meta.url), "utf8");
  const main = `${read("../main.ts")}export * from "./probe/probe.ts";`;
  return { ...Object.fromEntries(files), "probe/probe.ts": read("probe.ts"), "main.ts": main };
}

/** Plays with the keys alone, and takes the first upgrade on offer. */
export function autoplay(cart: TestCart, frames: number): void {
  for (const end = cart.frame + frames; cart.frame < end; cart.step(6)) {
    cart.release(SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_DOWN);
    if (!Object(cart.call("glance")).isPlaying) {
      if (Object(cart.call("glance")).hp <= 0) return;
      cart.tap(SMK_Z);
      continue;
    }
    const angle = (Number(cart.call("bestWay")) * Math.PI) / 4;
    const [x, y] = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
    if (x) cart.press(x < 0 ? SMK_LEFT : SMK_RIGHT);
    if (y) cart.press(y < 0 ? SMK_UP : SMK_DOWN);
  }
  cart.release(SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_DOWN);
}

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { fromRoot } from "../../../tools/build/target.ts";
import { filesOf, startCart } from "../../support/machine.ts";

test("the example in docs/porting.md slides its ship across, and ends", async () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(fromRoot("docs/porting.md"), "utf8"));
  const white = encodePng({ width: 8, height: 8, data: new Uint8Array(8 * 8 * 4).fill(255) });
  const art = writePack(filesOf({ "ship.png": white, "content.meta": "S,ship,ship.png,0,0,8,8" }), { gzip: false });
  const cart = await startCart({
    "main.ts": example,
    "data.dtp": writePack(filesOf({ "art.anm": art }), { gzip: true }),
  });
  cart.step(60);
  expect([cart.pixel(124, 124), cart.pixel(24, 124)]).toEqual([
    [255, 255, 255],
    [0x10, 0x18, 0x28],
  ]);
  cart.step(61);
  expect(cart.machine.status).toBe("ended");
  expect(cart.lines("err")).toEqual(["arrived at 200.0"]);
});

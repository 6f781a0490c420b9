import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { differingShare, useBothBackEnds } from "../support/graphics/back-ends.ts";

const CHANNEL_TOLERANCE = 4;
const PIXEL_SHARE = 0.005;

function readFolder(name) {
  const folder = new URL(`${name}/`, import.meta.url);
  return readdirSync(folder).map((file) => [file, new Uint8Array(readFileSync(new URL(file, folder)))]);
}

const files = Object.fromEntries(readFolder("scenes"));

describe.each(useBothBackEnds())("$name draws what the C++ library draws", ({ start }) => {
  test.each(readFolder("expected"))("%s", async (name, png) => {
    const cart = await start({ ...files, "main.ts": files[name.replace(/png$/, "ts")] });
    cart.step();
    expect(differingShare(await cart.screen(), decodeImage(png, name), CHANNEL_TOLERANCE)).toBeLessThanOrEqual(
      PIXEL_SHARE,
    );
  });
});

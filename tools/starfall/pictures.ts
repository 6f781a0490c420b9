// Usage: tsx tools/starfall/pictures.ts
// Retakes Starfall's thumbnail and docs/images/starfall.png from its replay. Needs ffmpeg.
import { execFileSync } from "node:child_process";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage, pasteImage, type RgbaImage } from "../../runner/formats/image/rgba-image.ts";
import { loadCart } from "../../runner/node/testing/index.ts";
import { Canvas, everywhere, linear } from "../art/kit/index.ts";
import { logo } from "../art/starfall/lettering.ts";
import { fromRoot } from "../build/target.ts";
import { buildTargets } from "../build/targets.ts";
import type { Starfall } from "./pilot.ts";

const TITLE_FRAME = 118;
const GAP = 8;
/** The thumbnail is the part of the screen below the score. */
const THUMBNAIL = { top: 92, width: 540, height: 405 };

await buildTargets(["firmware"]);
const cart = await loadCart<Starfall>(fromRoot("carts/starfall"), {
  replay: fromRoot("carts/starfall/test/victory.smreplay"),
});

function screenOfPattern(pattern: number, frames: number): RgbaImage {
  cart.stepUntil(() => cart.read("boss").pattern === pattern && cart.read("boss").status === "attacking", 10_000);
  cart.step(frames);
  return cart.screen();
}

function thumbnailOf({ width, data }: RgbaImage): Uint8Array {
  const pixelAt = (x: number, y: number): number => {
    const at = ((Math.floor(y) + THUMBNAIL.top) * width + Math.floor(x)) * 4;
    return (255 << 24) | (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
  };
  return new Canvas(THUMBNAIL.width, THUMBNAIL.height)
    .wash(pixelAt)
    .fill(everywhere, linear([0, 220], [0, 340], 0x00060414, 0xd8060414))
    .draw(logo(), 26, 262)
    .png();
}

/** With 256 colours, which makes the file a third of the size. */
function save(path: string, png: Uint8Array): void {
  const quantise = "split[a][b];[a]palettegen[palette];[b][palette]paletteuse=dither=floyd_steinberg";
  execFileSync("ffmpeg", ["-v", "error", "-y", "-i", "-", "-vf", quantise, fromRoot(path)], { input: png });
}

cart.step(TITLE_FRAME);
const screens = [cart.screen(), screenOfPattern(1, 400), screenOfPattern(3, 420), screenOfPattern(4, 560)];
cart.dispose();

const strip = blankImage(screens.length * (screens[0].width + GAP) - GAP, screens[0].height);
for (const [index, screen] of screens.entries()) pasteImage(strip, screen, index * (screen.width + GAP), 0);
save("docs/images/starfall.png", encodePng(strip));
save("carts/starfall/thumbnail.png", thumbnailOf(screens[1]));

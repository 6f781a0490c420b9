import { describe, expect } from "vitest";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { useBothBackEnds } from "../support/graphics/back-ends.ts";
import { otherToolsFiles, testWithOtherTools } from "../support/inputs/other-tools.ts";

const CHANNEL_TOLERANCE = 4;
const PIXEL_SHARE = 0.005;
/** Excalibur's pictures were taken on this blue. */
const BACKGROUND = [23, 107, 170];

/** One cart draws them all, as starting one costs more than any picture. */
const VIEWER = `import * as S from "smelt";
const sm = S.smGetInterface(3);
let draw = () => {};
function open(width, height) {
  sm.smFinale(); sm.smVidMode(width, height, true); sm.smInit();
  sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
}
export function showMap(width, height, path, level, hides) {
  open(width, height);
  const map = S.loadMap(path, { level });
  for (const object of map.objects) if (hides === "objects" || hides?.includes(object.id)) object.visible = false;
  draw = () => map.render();
  return map.objects.filter((object) => !object.tile).map((object) => ({ ...object }));
}
export function showSprite(width, height, path, frame) {
  open(width, height);
  const sheet = new S.smAnmFile();
  if (frame !== undefined) sheet.loadAnmFromMemory(S.readFile(path));
  const { tex, rect } = frame === undefined
    ? { tex: sm.smTextureLoad(path), rect: { x: 0, y: 0, w: width, h: height } }
    : sheet.getAnimationInfo("all").frames[frame];
  draw = () => new S.smEntity2D(tex, rect).render(0, 0);
}
export function paint() { sm.smRenderBegin2D(); sm.smClrscr(0xff176baa); draw(); sm.smRenderEnd(); }
sm.smInit();`;

/** The share of pixels that are off, of a picture that was drawn on the background. */
function shareOff(actual, { width, height, data }, isLeftAside = () => false) {
  expect([actual.width, actual.height]).toEqual([width, height]);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3] / 255;
    let most = 0;
    for (let k = 0; k < 3; k++) {
      most = Math.max(
        most,
        Math.abs(actual.data[at + k] - Math.round(data[at + k] * alpha + BACKGROUND[k] * (1 - alpha))),
      );
    }
    if (most > CHANNEL_TOLERANCE && !isLeftAside((at / 4) % width, Math.floor(at / 4 / width))) count++;
  }
  return count / (width * height);
}

/** Tiled outlines a shape, and shades its inside. A point is a marker above it. */
function coversPixel({ shape, x, y, width, height, points }, px, py) {
  if (shape === "point") return Math.abs(px - x) < 13 && py < y + 3 && py > y - 34;
  const corners =
    points.length > 0
      ? points
      : [
          { x, y },
          { x: x + width, y: y + height },
        ];
  const isBetween = (key, at) => corners.some((p) => p[key] - 4 < at) && corners.some((p) => p[key] + 4 > at);
  if (shape !== "polyline") return isBetween("x", px) && isBetween("y", py);
  return points.slice(1).some((to, index) => {
    const from = points[index];
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = Math.max(0, Math.min(1, ((px - from.x) * dx + (py - from.y) * dy) / (dx * dx + dy * dy)));
    return Math.hypot(from.x + along * dx - px, from.y + along * dy - py) < 5;
  });
}

const text = (bytes) => new TextDecoder().decode(bytes);

describe.each(useBothBackEnds())("$name matches the pictures of", ({ name, start }) => {
  async function viewerOf(files) {
    const cart = await start({ ...files, "main.ts": VIEWER });
    return async (picture, call, ...args) => {
      const expected = decodeImage(files[picture], picture);
      const shapes = cart.call(call, expected.width, expected.height, ...args);
      cart.call("paint");
      const hasOutlines = picture.endsWith("outside.ref.png");
      const isLeftAside = (x, y) => hasOutlines && shapes.some((shape) => coversPixel(shape, x, y));
      const share = shareOff(await cart.screen(), expected, isLeftAside);
      expect.soft(share, `${args[0]} against ${picture}`).toBeLessThanOrEqual(PIXEL_SHARE);
    };
  }

  testWithOtherTools("Tiled", async () => {
    const files = otherToolsFiles("tiled");
    // Two things are missing from the pictures, so they are taken from the maps too. Tiled 1.8.2 knew no rectangles in
    // a tile's image, and drew the forest from whole sheets. Its rasteriser also left out objects from templates.
    files["forest/forest.tsx"] = text(files["forest/forest.tsx"]).replace(/(<tile id="\d+")[^>]*/g, "$1");
    const sandbox = text(files["sticker-knight/map/sandbox.tmx"]);
    const templated = [...sandbox.matchAll(/id="(\d+)" template=/g)].map(([, id]) => Number(id));
    const check = await viewerOf(files);
    for (const picture of Object.keys(files).filter((path) => path.endsWith(".ref.png"))) {
      const hides = picture.includes("tiles-only") ? "objects" : picture.includes("sandbox") ? templated : undefined;
      for (const ending of name === "software" ? [".tmx", ".tmj"] : [".tmx"])
        await check(picture, "showMap", picture.replace(/\..*/, ending), undefined, hides);
    }
  });

  testWithOtherTools("LDtk", async () => {
    const files = otherToolsFiles("ldtk/with-renders");
    // LDtk's export drew each background cropped but unscaled, although the level states a scale.
    for (const path of Object.keys(files).filter((name) => name.endsWith(".ldtkl"))) {
      files[path] = text(files[path]).replace(/"scale": \[[^\]]*/, '"scale": [1, 1');
    }
    const check = await viewerOf(files);
    for (const level of ["West", "East", "Pit", "Treasure_room"])
      await check(`sample/png/${level}.png`, "showMap", "sample.ldtk", level);
  });

  testWithOtherTools("Aseprite", async () => {
    const files = otherToolsFiles("aseprite");
    const check = await viewerOf(files);
    for (const picture of Object.keys(files).filter((path) => /^asefile.*png$/.test(path))) {
      const [, stem, frame] = /^(.*?)(?:_0(\d))?\.png$/.exec(picture);
      await check(picture, "showSprite", `${stem}.aseprite`, frame && frame - 1);
    }
    for (const [picture, stem] of Object.entries({
      "beetle-indexed-no-alpha": "indexed-no-alpha",
      "grayscale-layers": "grayscale-multi-layer",
      grayscale: "grayscale-multi-animation",
      "hidden-layer": "hidden-layer",
      "index-layers": "indexed-multi-layer",
      "rgba-layers": "rgba-multi-layer",
      rgba: "rgba-multi-animation",
    })) {
      await check(`excalibur/expected-${picture}.png`, "showSprite", `excalibur/beetle-${stem}.aseprite`, 0);
    }
  });
});

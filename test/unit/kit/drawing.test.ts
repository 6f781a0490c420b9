import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { BLACK, GREEN, kitCart, pngOf, RED, WHITE } from "../../support/kit.ts";

const example = (path) => readFileSync(new URL(`../../../carts/${path}`, import.meta.url));
const frame = (x, duration) => ({ frame: { x, y: 0, w: 2, h: 2 }, duration });

const kit = kitCart({
  "art/flag.png": pngOf("rg", "bw"),
  "a/twin.png": pngOf("r"),
  "b/twin.png": pngOf("g"),
  "strip.png": pngOf("rrggbb", "rrggbb"),
  "panel.png": pngOf("rgr", "bwb", "rgr"),
  "walk.json": JSON.stringify({
    frames: [0, 2, 4].map((x) => ({ filename: `step ${x}`, ...frame(x, 100) })),
    meta: {
      app: "https://www.aseprite.org/",
      image: "strip.png",
      frameTags: [{ name: "walk", from: 0, to: 2, direction: "forward" }],
    },
  }),
  "sprites.anm": example("platformer/art/sprites.anm"),
  "fonts/pixels.anm": example("platformer/art/font.anm"),
});

function inked({ data, width }) {
  const lit = [...Array(data.length / 4).keys()].filter(
    (pixel) => data[pixel * 4] + data[pixel * 4 + 1] + data[pixel * 4 + 2] > 0,
  );
  const [xs, ys] = [lit.map((pixel) => pixel % width), lit.map((pixel) => Math.floor(pixel / width))];
  return {
    count: lit.length,
    left: Math.min(...xs),
    right: Math.max(...xs) + 1,
    top: Math.min(...ys),
    bottom: Math.max(...ys) + 1,
  };
}

describe("sprites", () => {
  test.each([
    ["{}", ["    ", " rg ", " bw ", "    "]],
    ["{ flipX: true }", ["    ", " gr ", " wb ", "    "]],
    ["{ flipY: true }", ["    ", " bw ", " rg ", "    "]],
    ["{ angle: Math.PI / 2 }", ["    ", " br ", " wg ", "    "]],
    ["{ scale: 2 }", ["rrgg", "rrgg", "bbww", "bbww"]],
    ["{ scaleX: 2 }", ["    ", "rrgg", "bbww", "    "]],
    ["{ color: RED }", ["    ", " r  ", "  r ", "    "]],
    ["{ anchorX: 0, anchorY: 1 }", ["  rg", "  bw", "    ", "    "]],
    ["{ scale: 0 }", ["    ", "    ", "    ", "    "]],
    ["{ scaleY: 0 }", ["    ", "    ", "    ", "    "]],
  ])("an image is drawn by its name with %s", (options, rows) => {
    kit.draw(
      `sprite("flag", 20, 20, { color: GREEN, anchorX: 1, blend: S.BLEND_ALPHAADD }); sprite("flag", 2, 2, ${options})`,
    );
    expect(kit.rows(0, 0, 4, 4)).toEqual(rows);
  });

  test("a grid's and an Aseprite sheet's animations follow a time, a frame or the clock", () => {
    kit.run(`loadSprites("strip.png", { w: 2, sprites: { cycle: [0, 1, 2], last: 2 } }); loadSprites("walk.json")`);
    for (const name of ["cycle", "walk"]) {
      kit.draw(`[{ time: 0 }, { time: 0.1 }, { time: 0.29 }, { time: 0.3 }, { time: -0.05 }, { frame: 4 }]
        .forEach((options, at) => sprite("${name}", 1 + at, 1, options))`);
      expect(kit.rows(0, 0, 6, 1)).toEqual(["rgbrbg"]);
    }
    kit.each(`sprite("cycle", 1, 1)`);
    const seen = [0, 1, 2].map(() => {
      kit.cart.step(6);
      return kit.rows(0, 0, 1, 1)[0];
    });
    expect(seen.toSorted()).toEqual(["b", "g", "r"]);
    expect(kit.get(`spriteInfo("walk")`)).toMatchObject({
      rect: { w: 2, h: 2 },
      frames: 3,
      seconds: expect.closeTo(0.3),
    });
    expect(kit.get(`spriteInfo("strip/last").rect`)).toEqual({ x: 4, y: 0, w: 2, h: 2 });
  });

  test("an .anm's sprite looks as SMELT draws it", () => {
    kit.run(`loadSprites("sprites.anm"); file = new S.smAnmFile(); file.loadAnmFromMemory(S.readFile("sprites.anm"));
      info = file.getTextureInfo(file.getTextureNames()[0])`);
    const direct = kit.draw("new S.smEntity2D(info.tex, info.rect).render(3, 3)");
    expect(inked(direct).count).toBeGreaterThan(0);
    expect(kit.draw("sprite(info.name, 3, 3, { anchorX: 0, anchorY: 0 })")).toEqual(direct);
  });

  test("a nine-slice keeps its corners", () => {
    kit.draw(`nineSlice("panel", 0, 0, 6, 4)`);
    expect(kit.rows(0, 0, 7, 4)).toEqual(["rggggr ", "bwwwwb ", "bwwwwb ", "rggggr "]);
  });
});

describe("shapes", () => {
  test("rectangles, frames and bars", () => {
    kit.draw(
      "rect(0, 0, 2, 3, RED); rect(2, 0, 3, 3, GREEN, 1); rect(5, 0, 2, 0); bar(7, 0, 4, 1, 0.75, RED, BLUE); bar(7, 1, 4, 1, 9)",
    );
    expect(kit.rows(0, 0, 12, 3)).toEqual(["rrggg  rrrb ", "rrg g  wwww ", "rrggg       "]);
  });

  test.each([
    ["circle(32, 24, 20, 0x80ffffff)", Math.PI * 400],
    ["circle(32, 24, 20, 0x80ffffff, 5)", Math.PI * (400 - 225)],
    ["line(10, 8, 50, 38, 0x80ffffff, 6)", 300],
    [
      "polygon([[4, 4], [60, 4], [60, 44], [32, 14], [4, 44]].map(([x, y]) => ({ x, y })), 0x80ffffff)",
      56 * 40 - 28 * 30,
    ],
    [
      "polygon([[10, 10], [10, 40], [50, 40], [50, 10], [10, 10]].map(([x, y]) => ({ x, y })), 0x80ffffff, 4)",
      44 * 34 - 36 * 26,
    ],
  ])("%s covers its area, and no pixel twice", (code, area) => {
    const picture = kit.draw(code);
    expect(Math.abs(inked(picture).count / area - 1)).toBeLessThan(0.025);
    expect(new Set(picture.data.filter((_, at) => at % 4 === 0))).toEqual(new Set([0, 128]));
  });

  test("a line lies evenly about its two points", () => {
    expect(inked(kit.draw("line(10, 20, 30, 20, RED, 4)"))).toMatchObject({ left: 10, right: 30, top: 18, bottom: 22 });
    expect(inked(kit.draw("line(10, 30, 10, 20, RED, 4)"))).toMatchObject({ left: 8, right: 12, top: 20, bottom: 30 });
  });

  test("any star-shaped polygon covers just the pixels that a crossing count puts inside it", () => {
    const radii = fc.array(fc.integer({ min: 3, max: 23 }), { minLength: 3, maxLength: 14 });
    const property = fc.property(radii, fc.boolean(), (lengths, isReversed) => {
      const points = lengths.map((length, at) => {
        const angle = (at / lengths.length) * 2 * Math.PI * (isReversed ? -1 : 1) + 0.1;
        return { x: 32 + length * Math.cos(angle), y: 24 + length * Math.sin(angle) };
      });
      const isInside = (x, y) =>
        points.filter((a, at) => {
          const b = points.at(at - 1);
          return a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y);
        }).length % 2;
      const { data } = kit.draw(`polygon(${JSON.stringify(points)}, 0x80ffffff)`);
      const wrong = [...Array(64 * 48).keys()].filter(
        (at) => data[at * 4] !== 128 * isInside((at % 64) + 0.5, (at >> 6) + 0.5),
      );
      // Corners are snapped to 1/256 of a pixel.
      expect(wrong.length).toBeLessThanOrEqual(3);
    });
    fc.assert(property, { ...FUZZ, numRuns: FUZZ.numRuns / 5 });
  });
});

describe("clips, targets and order", () => {
  test("clips nest, hold for SMELT's own drawing, and end", () => {
    kit.draw(`
      clip(1, 0, 4, 2, () => {
        rect(0, 0, 64, 48, RED);
        clip(3, 1, 9, 9, () => new S.smEntity2D(0, 0, 0, 64, 48).render(0, 0));
        rect(0, 0, 2, 1, BLUE);
        clip(20, 20, 5, 5, () => rect(0, 0, 64, 48));
      });
      rect(6, 0, 1, 3, GREEN);`);
    expect(kit.rows(0, 0, 7, 3)).toEqual([" brrr g", " rrww g", "      g"]);
    expect(inked(kit.cart.screen()).count).toBe(11);
  });

  test("a clip follows the camera, and the camera outlasts a clip and a target", () => {
    kit.draw(`const target = sm.smTargetCreate(2, 2);
      new Camera({ x: 116, y: 112, zoom: 2 }).view(() => {
        clip(101, 100, 1, 1, () => rect(0, 0, 500, 500, RED));
        drawOn(target, () => { sm.smClrscr(GREEN); clip(0, 0, 1, 1, () => rect(0, 0, 2, 2, BLUE)); });
        new S.smEntity2D(sm.smTargetTexture(target), 0, 0, 2, 2).render(103, 100, 0, 0.5);
      });
      rect(0, 0, 1, 1);`);
    expect(kit.rows(0, 0, 8, 2)).toEqual(["w rr  bg", "  rr  gg"]);
  });

  test("layers go from low to high and then by y, above what is drawn directly", () => {
    kit.draw(`
      onLayer(2, () => rect(0, 0, 1, 1, RED));
      onLayer(1, () => rect(0, 0, 2, 1, GREEN), 9);
      onLayer(1, () => rect(0, 0, 3, 1, BLUE), 5);
      rect(0, 0, 4, 1);`);
    expect(kit.rows(0, 0, 5, 1)).toEqual(["rgbw "]);
  });

  test("darkness multiplies the picture by the ambient light and the lamps, under the camera", () => {
    kit.draw(`rect(0, 0, 64, 48);
      new Camera({ x: 132, y: 24 }).view(() => darkness(0xff400000, () => glow(120.5, 20.5, 16, GREEN)));
      rect(60, 0, 4, 4);`);
    expect([kit.cart.pixel(20, 20), kit.cart.pixel(50, 20), kit.cart.pixel(62, 2)]).toEqual([
      0xff40ff00,
      0xff400000,
      WHITE,
    ]);
    expect((kit.cart.pixel(28, 20) >> 8) & 255).toBeCloseTo(255 * 0.75 ** 2, -1);
  });
});

describe("the camera", () => {
  test("it follows within its bounds, and maps the screen to the world and back", () => {
    kit.run(
      "camera = new Camera({ zoom: 2, bounds: { x: 0, y: 0, w: 200, h: 100 } }); camera.follow({ x: 500, y: 45, w: 10, h: 10 }, 0)",
    );
    expect(kit.get("camera.area()")).toEqual({ x: 168, y: 38, w: 32, h: 24 });
    expect(kit.get("camera.area(4)")).toEqual({ x: 164, y: 34, w: 40, h: 32 });
    expect(kit.get("[camera.toWorld({ x: 10, y: 4 }), camera.toScreen({ x: 173, y: 40 })]")).toEqual([
      { x: 173, y: 40 },
      { x: 10, y: 4 },
    ]);
    expect(
      kit.get("camera.visible([160, 166, 190, 203, 205].map((x) => ({ x, y: 50 })), 4).map(({ x }) => x)"),
    ).toEqual([166, 190, 203]);
    expect(inked(kit.draw("camera.view(() => rect(173, 40, 2, 1))"))).toMatchObject({
      left: 10,
      right: 14,
      top: 4,
      bottom: 6,
    });
    kit.each("camera.follow({ x: 84, y: 50 }, 0.5)");
    kit.cart.step(30);
    expect(kit.get("camera.x")).toBeCloseTo(84 + 100 / Math.E, 3);
  });

  test("a shake moves the picture, dies away, and is not cut short by a weaker one", () => {
    kit.run("camera = new Camera(); camera.shake(6, 0.5); camera.shake(1, 0.01)");
    kit.each("log.push(camera.toScreen({ x: 0, y: 0 }).x)");
    kit.cart.step(40);
    const shifts = kit.get("log").map(Math.abs);
    expect(Math.max(...shifts)).toBeGreaterThan(3);
    expect(Math.max(...shifts)).toBeLessThanOrEqual(6);
    expect(shifts.slice(30)).toEqual(Array(10).fill(0));
  });

  test("a viewport splits the screen", () => {
    kit.draw(
      "new Camera({ x: 0, y: 0, viewport: { x: 32, y: 0, w: 32, h: 48 } }).view(() => { rect(-99, -99, 99, 200, RED); rect(0, 0, 1, 1, GREEN); })",
    );
    expect([31, 32, 47, 48].map((x) => kit.cart.pixel(x, 24))).toEqual([BLACK, RED, RED, GREEN]);
  });
});

describe("text", () => {
  test("it is SMELT's text, by a size in pixels", () => {
    const direct = kit.draw(`new S.smTTFont(12).drawText(60, 4, "42", { color: RED, align: S.ALIGN_RIGHT })`);
    expect(inked(direct).count).toBeGreaterThan(20);
    expect(kit.draw(`text(42, 60, 4, { size: 16, color: RED, align: "right" })`)).toEqual(direct);
  });

  test("a bitmap font is found by name, and the defaults apply", () => {
    kit.run(`Object.assign(textDefaults, { font: "pixels", width: 40 })`);
    const { lines, height } = kit.get(`measureText("one two three")`);
    expect([lines, height]).toEqual([["one two", "three"], 22]);
    expect(inked(kit.draw(`text("one two three", 0, 0)`)).bottom).toBeGreaterThan(15);
  });

  test("a size that is tweened does not use the fonts up", () => {
    kit.run("for (let size = 4; size < 300; size++) measureText('', { size })");
    expect(kit.get(`measureText("a", { size: 4 }).width`)).toBeGreaterThan(0);
  });
});

test.each([
  [`sprite("flga", 0, 0)`, /no sprite "flga"\. The nearest are "flag".*Add flga\.png/],
  [`sprite("twin", 0, 0)`, /could be a\/twin\.png or b\/twin\.png/],
  [`sprite("flag", 0, 0, 2)`, /options must be an object/],
  [`sprite("flag", { x: 0, y: 0 })`, /sprite: x must be a number, not \{ x, y \}/],
  [`loadSprites("strip.png")`, /say how to cut strip\.png/],
  [`loadSprites("strip.png", { w: 2, sprites: { far: 3 } }); sprite("far", 0, 0)`, /from 0 to 2, not 3/],
  [`nineSlice("panel", 0, 0, 9, 9, { border: 2 })`, /under half of the 3 x 3 sprite/],
  [`rect(0, 0, 1, 1, "red")`, /rect: color must be a number, not "red"/],
  ["polygon([[0, 0], [1, 1], [0, 1]])", /an array of \{ x, y \}/],
  [`text("a", 0, 0, RED)`, /as in \{ color, size \}/],
  [`text("a", 0, 0, { align: "middle" })`, /"left", "center" or "right"/],
  ["clip(0, 0, 1, 1, () => {})", /wrap it in drawOn/],
  ["onLayer(1, () => {})", /while run, drawOn or camera\.view is drawing/],
  ["openScreen({ width: 100 })", /already open at 64 x 48/],
])("%s says how to put it right", (code, message) => {
  expect(() => kit.run(code)).toThrow(message);
});

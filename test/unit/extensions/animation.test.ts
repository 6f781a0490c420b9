import { describe, expect, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { expectExpressions } from "./expressions.ts";

/** A row of pixels, whose red tells which is on show. */
const image = (...reds) =>
  encodePng({ width: reds.length, height: 1, data: Uint8Array.from(reds.flatMap((red) => [red, 0, 0, 255])) });
const anmOf = (files) => writePack(filesOf(files), { gzip: false });

const files = {
  "art.anm": anmOf({
    "a.png": image(1, 2),
    "b.png": image(3),
    "frames.meta": "F,a.png,0,0,1,1,2\nF,a.png,1,0,1,1,1\nF,b.png,0,0,1,1,2",
    "content.meta": [
      ...["tree", "rock", "coin", "door", "wall", "lamp", "cyan_bullet"].map((name) => `S,${name},a.png,1,0,1,1`),
      ...["once", "loop", "bidi"].map((mode) => `A,${mode},${mode}\nI,frames.meta\nE`),
      "A,instant,loop\nF,b.png,0,0,1,1,0\nE",
    ].join("\n"),
  }),
};
const LOAD = `const anm = new S.smAnmFile(); anm.loadAnmFromMemory(S.readFile("art.anm"));`;

test("smAnmFile gives sprites and animations, and says what is near an unknown name", () =>
  expectExpressions(
    `${LOAD} const rock = anm.getTextureInfo("rock"), bidi = anm.getAnimationInfo("bidi");
    const entity = new S.smEntity2D(rock.tex, rock.rect);`,
    [
      [
        "({ ...rock, tex: sm.smTextureGetWidth(rock.tex) })",
        { name: "rock", path: "a.png", tex: 2, rect: { x: 1, y: 0, w: 1, h: 1 } },
      ],
      ["[bidi.name, bidi.mode, bidi.fc, bidi.framedur]", ["bidi", 2, 3, [2, 1, 2]]],
      [
        "bidi.frames.map(({ path, tex }) => [path, tex === rock.tex])",
        [
          ["a.png", true],
          ["a.png", true],
          ["b.png", false],
        ],
      ],
      [`anm.getTextureInfo("cyan_bulet")`, /art.anm has no sprite "cyan_bulet". Did you mean "cyan_bullet"/],
      [`anm.getAnimationInfo("Loops")`, /no animation "Loops". Did you mean "loop"/],
      [`anm.getTextureInfo("loop")`, /Use getAnimationInfo/],
      [`anm.getAnimationInfo("rock")`, /Use getTextureInfo/],
      ["new S.smAnimation2D(rock)", /must be an smAnmInfo/],
      ["(anm.close(), entity.render(0, 0))", /was freed/],
      [`anm.getTextureInfo("rock")`, /no .anm is loaded/],
    ],
    files,
  ));

test("reloading, closing and a load that fails half way leave no texture behind", async () => {
  const cart = await startCart({
    ...files,
    "bad.anm": anmOf({
      "a.png": image(1),
      "b.png": "no image",
      "content.meta": "S,a,a.png,0,0,1,1\nS,b,b.png,0,0,1,1",
    }),
    "main.ts": `${opening()} ${LOAD}
      export const loads = ["art.anm", "bad.anm"].map((path) => anm.loadAnmFromMemory(S.readFile(path)));
      sm.smTextureFree(anm.getTextureInfo("rock").tex);
      anm.close();`,
  });
  expect(cart.exports().loads).toEqual([true, false]);
  expect(cart.lines("warning")).toEqual([expect.stringMatching(/^bad.anm\/b.png: /)]);
  expect(cart.machine.devices.budget.usedBytes).toBe(0);
});

describe.each([
  ["smAnimation2D", "smEntity2D", "sm.smRenderBegin2D(); entity.render(32, 24, 0, 8)"],
  ["smAnimation3D", "smEntity3D", "sm.smRenderBegin3D(60); sm.smClrscr(0); entity.render9f(0, 0, -2)"],
])("%s", (name, base, draw) => {
  const setUp = `${LOAD}
    sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
    function make(mode) {
      const entity = new S.${name}(anm.getAnimationInfo(mode));
      entity.setCentre(0.5, 0.5);
      return entity;
    }
    function shown(entity) {
      ${draw}; sm.smRenderEnd();
      return sm.smPixelCopy(32, 24, 1, 1)[0];
    }
    const play = (entity, count, f) => shown(entity) + Array.from({ length: count }, () => (entity.updateAnim(f), shown(entity))).join("");
    const entity = make("loop");`;

  test("plays once, in a loop, and back and forth", () =>
    expectExpressions(
      setUp,
      [
        [`play(make("once"), 8)`, "111233333"],
        [`play(make("loop"), 11)`, "111233112331"],
        [`play(make("bidi"), 14)`, "111233321111123"],
        [`play(make("loop"), 5, -1)`, "132113"],
        [`play(make("loop"), 5, 0.5)`, "111112"],
        [`play(make("loop"), 2, 5e12 + 3)`, "121"],
        [`play(make("instant"), 2)`, "333"],
      ],
      files,
    ));

  test("resets and clones", () =>
    expectExpressions(
      setUp,
      [
        [`entity instanceof S.${base}`, true],
        ["(entity.updateAnim(3), [play(entity.clone(), 3), shown(entity)])", ["2331", 2]],
        ["(entity.resetAnim(), play(entity, 6))", "1112331"],
        ["entity.updateAnim(NaN)", /finite number/],
      ],
      files,
    ));
});

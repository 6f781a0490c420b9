import { expect, test } from "vitest";
import * as code from "../../../editor/assets/load-code.ts";
import { effectIn, encodeEffect, mutatedEffect, presetEffect } from "../../../editor/assets/sound/effect.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { readSound } from "../../../runner/formats/sound/read.ts";
import { asCollection, BOXES } from "../../support/inputs/fonts.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";

test("a generated sound is a mono WAV file that keeps its settings", () => {
  for (const preset of ["pickupCoin", "explosion", "random"]) {
    const effect = mutatedEffect(presetEffect(preset));
    const bytes = encodeEffect(effect);
    expect(readSound(bytes, "a.wav")).toMatchObject({ rate: 44_100, channels: 1 });
    expect(JSON.stringify(effectIn(bytes))).toBe(JSON.stringify(effect));
  }
  const silent = encodeEffect({ ...presetEffect("jump"), p_base_freq: 0.1, p_freq_limit: 1 });
  expect(readSound(silent, "a.wav").length).toBe(1);
});

test("settings in a file are kept within the sliders, and those of a newer format are left alone", () => {
  const wav = Buffer.from(encodeEffect({ ...presetEffect("jump"), p_env_decay: 0.125 })).toString("latin1");
  const changed = (from, to) => effectIn(new Uint8Array(Buffer.from(wav.replace(from, to), "latin1")));
  expect(changed('"p_env_decay":0.125', '"p_env_decay":1e300').p_env_decay).toBe(1);
  expect(changed('"format":1', '"format":2')).toBeUndefined();
  expect(changed('"format":1', "{{{{{{{{{{")).toBeUndefined();
});

test.each([[[]], [["data.dtp", "more/data.dtp"]]])("the offered code loads assets in %j", async (packs) => {
  const image = encodePng(blankImage(5, 3));
  const pack = (files) => writePack(filesOf(files), { gzip: false });
  const assets = {
    "art/2 ship's-wing.png": image,
    "new.wav": encodeEffect(presetEffect("jump")),
    "本文.ttc": asCollection(BOXES, BOXES),
    "digits.anm": pack({ "a.png": image, "content.meta": "a.png,48,0,0,4,3,0,0" }),
    "foes.anm": pack({ "a.png": image, "content.meta": "S,big\\boss,a.png,0,0,2,2\nA,fly\nF,a.png,0,0,1,1,1" }),
    "level.bin": Uint8Array.of(1, 2),
  };
  const [png, wav, ttc, font, sheet, data] = Object.keys(assets).map((path) => [...packs, path]);
  const cases = [
    [[code.textureCode(png)], "sm.smTextureGetWidth(_2ShipSWingTexture) === 5"],
    [code.soundCode(wav), "sm.smSFXGetLengthd(newSound) > 0"],
    [[code.outlineFontCode(ttc, 1)], '(本文Font.updateString("A"), 本文Font.getWidth() > 0)'],
    [[code.anmCode(font, "smBMFont")], 'digitsFont.getWidth("00") === 8'],
    [
      [code.anmCode(sheet, "smAnmFile"), code.spriteCode(sheet, "big\\boss"), code.animationCode(sheet, "fly")],
      "bigBossSprite instanceof S.smEntity2D && flyAnimation instanceof S.smAnimation2D",
    ],
    [[code.bytesCode(data)], "levelBytes.length === 2"],
  ];
  const blocks = cases.map(([snippets, check]) => {
    const imports = new Set(snippets.flatMap((snippet) => snippet.imports));
    const lines = snippets.flatMap((snippet) => snippet.lines).join("\n");
    return `{ const { ${[...imports]} } = S; ${lines} console.log(${check}); }`;
  });
  const files = packs.reduceRight((inner, path) => ({ [path]: pack(inner) }), assets);
  const cart = await startCart({ ...files, "main.ts": opening() + blocks.join("\n") });
  expect(cart.log.map(({ text }) => text)).toEqual(cases.map(() => "true"));
});

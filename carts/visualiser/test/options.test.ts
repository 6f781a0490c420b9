import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { SMK_A, SMK_D, SMK_E, SMK_LBUTTON, SMK_Q, SMK_R, SMK_S, SMK_W } from "smelt-console/test";
import { describe, expect, test } from "vitest";
import { boxOf, midiOf, note, open } from "./support.ts";

const SONG = midiOf([[note(0, 900, 60), note(600, 20, 72), note(1000, 400, 50, 1), note(3000, 500, 80, 1)]]);
const BLUE = 0xff0000fe;
const HOME = { px: 0, py: 120, pz: 70, rx: 0, ry: 75, rz: 90 };
const FONT = new URL(import.meta.resolve("@fontsource/ibm-plex-sans/files/ibm-plex-sans-latin-700-italic.woff"));
const hashOf = (cart) => createHash("sha1").update(cart.screen().data).digest("hex");

async function shown(options, song = SONG) {
  const cart = await open(song, options);
  cart.step(5);
  return cart;
}

/** A BMP of one blue pixel. */
function bluePixel() {
  const bmp = Buffer.alloc(58);
  bmp.write("BM");
  for (const [at, value] of Object.entries({ 2: 58, 10: 54, 14: 40, 18: 1, 22: 1, 26: 0x18_0001, 54: 0xfe })) {
    bmp.writeUInt32LE(value, Number(at));
  }
  return { name: "blue.bmp", data: bmp };
}

test("each option changes the picture in a way of its own", async () => {
  const changes = {
    ...{ flat: true, horizontal: true, usespectrum: true, showpiano: false, stairpiano: false, "3dnotes": false },
    ...{ showlabel: false, showmeasure: false, showparticle: true, viewdist: 50, notestretch: 50, minnotelen: 400 },
    ...{ fov: 70, supersampling: 2, multisampling: 4, chkrtint: 0xffff0000, fontsize: 10, font1: FONT, font2: FONT },
    ...{ px: 5, py: 125, pz: 75, rx: 5, ry: 80, rz: 95 },
  };
  const seen = new Map([[hashOf(await shown({})), "the defaults"]]);
  for (const [key, value] of Object.entries(changes)) {
    const hash = hashOf(await shown({ [key]: value }));
    expect(seen.get(hash), `what ${key} looks like`).toBeUndefined();
    seen.set(hash, key);
  }
});

test("each channel has its two colours", async () => {
  const channels = Array.from({ length: 16 }, (_, channel) => channel);
  const key = (channel) => [36, 41, 45][channel % 3] + 12 * Math.floor(channel / 3);
  const song = midiOf([
    channels.flatMap((channel) => [note(0, 1000, key(channel), channel), note(1500, 500, key(channel), channel)]),
  ]);
  const colours = channels.flatMap((channel) => [
    [`chActiveColor${channel}`, 0xffff0000 + channel],
    [`chInactiveColor${channel}`, 0xff00ff00 + channel],
  ]);
  const cart = await shown({ ...Object.fromEntries(colours), flat: true, showlabel: false }, song);
  for (const channel of channels) {
    const [active, inactive] = [boxOf(cart, 0xff0000 + channel), boxOf(cart, 0x00ff00 + channel)];
    expect(active.left).toBe(inactive.left);
    expect(active.top).toBeGreaterThan(inactive.bottom);
  }
});

test("stretch, view distance and the shortest length set how long a note is", async () => {
  const lengthWith = async (options) => {
    const cart = await shown(
      { flat: true, chInactiveColor0: BLUE, showlabel: false, wheight: 900, ...options },
      midiOf([[note(900, 10, 60)]]),
    );
    const { top, bottom } = boxOf(cart, BLUE);
    // The rim is a pixel at each end.
    return bottom - top + 3;
  };
  const usual = await lengthWith({});
  for (const doubling of [{ notestretch: 200 }, { viewdist: 50 }, { minnotelen: 200 }]) {
    expect((await lengthWith(doubling)) / usual).toBeCloseTo(2, 0.7);
  }
});

test("osdpos puts the information in its corner, or nowhere", async () => {
  const corners = [];
  for (const osdpos of [0, 1, 2, 3, 4]) {
    const bar = boxOf(await shown({ osdpos, fontsize: 6, wwidth: 480 }), 0xffff9442);
    corners.push(bar && `${bar.top > 120 ? "bottom" : "top"} ${bar.left > 200 ? "right" : "left"}`);
  }
  expect(corners).toEqual(["bottom left", "bottom right", "top left", "top right", undefined]);
});

test("a background fills the picture, also when supersampled, and a bad image or font is named", async () => {
  const cart = await shown({
    background: bluePixel(),
    supersampling: 3,
    wwidth: 200,
    wheight: 100,
    osdpos: 4,
    chkrtint: 0,
  });
  expect(boxOf(cart, BLUE)).toEqual({ left: 0, right: 199, top: 0, bottom: 99 });
  const junk = { name: "junk.txt", data: readFileSync(import.meta.filename) };
  await expect(open(SONG, { background: junk })).rejects.toThrow(/junk.txt: the background must be/);
  await expect(open(SONG, { font2: junk })).rejects.toThrow(/junk.txt: a font must be/);
});

test("tfps sets the rate, unless vsync follows a display", async () => {
  const timeAfter = async (vsync, displaySeconds) => {
    const cart = await open(SONG, { tfps: 20, vsync });
    cart.step(13, displaySeconds);
    return Number(cart.exports.state.time.toFixed(6));
  };
  expect([await timeAfter(true), await timeAfter(true, 0.01), await timeAfter(false, 0.01)]).toEqual([0.2, 0.12, 0.6]);
});

describe("the camera", () => {
  test("moves with W, A, S, D, Q and E, turns with a drag, and goes home with R", async () => {
    const cart = await shown({});
    const movedBy = (key) => {
      cart.press(key);
      cart.step(10);
      cart.release(key);
      const { px, py, pz } = cart.exports.state.camera;
      cart.tap(SMK_R);
      cart.step(2);
      return [px - HOME.px, py - HOME.py, pz - HOME.pz].map(Math.round).join(" ");
    };
    expect([SMK_W, SMK_A, SMK_S, SMK_D, SMK_Q, SMK_E].map(movedBy)).toEqual([
      "0 -5 0",
      "-5 0 0",
      "0 5 0",
      "5 0 0",
      "0 0 5",
      "0 0 -5",
    ]);
    cart.moveMouse(100, 100);
    cart.press(SMK_LBUTTON);
    cart.step();
    cart.moveMouse(140, 80);
    cart.step();
    expect(cart.exports.state.camera).toEqual({ ...HOME, rz: 96, ry: 72 });
  });

  test("stays where it was left with savevp, until the options name another place", async () => {
    const cart = await open(SONG);
    cart.press(SMK_D);
    cart.step(4);
    cart.release(SMK_D);
    cart.step();
    const { saves } = cart;
    const xWith = async (options) => (await open(SONG, options, { saves })).exports.state.camera.px;
    expect([await xWith({}), await xWith({ savevp: false }), await xWith({ px: 7 })]).toEqual([2, 0, 7]);
    expect(hashOf(cart)).toBe(hashOf(await shown({ px: 2 })));
  });
});

import { SMK_LEFT, SMK_RIGHT, SMK_SHIFT } from "smelt-console/test";
import { describe, expect, test } from "vitest";
import { boxOf, midiOf, note, open } from "./support.ts";

const [COMING, SOUNDING] = [0xff0000fe, 0xffffff01];
const MARKED = { chInactiveColor0: COMING, chActiveColor0: SOUNDING, osdpos: "hidden", showlabel: false };
const tempo = (tick, beatsPerMinute) => ({ tick, type: "setTempo", microsecondsPerBeat: 60e6 / beatsPerMinute });
const bend = (tick, value) => ({ tick, type: "pitchBend", channel: 0, value });
const control = (tick, controllerType, value) => ({ tick, type: "controller", channel: 0, controllerType, value });

/** Steps until the note lights up, and gives that frame's number in a video, which counts from 0. */
async function frameOfHit(data, options = {}) {
  const cart = await open(data, { ...MARKED, flat: true, tfps: 10, ...options });
  cart.stepUntil(() => cart.frame > 0 && boxOf(cart, SOUNDING), 100);
  return cart.frame - 1;
}

function frequencyOf({ left, sampleRate }) {
  const rises = [...left.keys()].filter((at) => left[at - 1] < 0 && left[at] >= 0);
  return ((rises.length - 1) * sampleRate) / (rises.at(-1) - rises[0]);
}

describe("a note meets the keyboard on the frame its time says", () => {
  test.each([{}, { horizontal: true }, { flat: true }, { flat: true, horizontal: true }])("with %j", async (view) => {
    const cart = await open(midiOf([[note(1500, 1000, 65)]]), { ...MARKED, ...view, showpiano: false });
    cart.step(90);
    expect([boxOf(cart, COMING), boxOf(cart, SOUNDING)]).toEqual([expect.anything(), undefined]);
    cart.step();
    expect(cart.exports.state.time).toBeCloseTo(1.5);
    expect([boxOf(cart, COMING), boxOf(cart, SOUNDING)]).toEqual([undefined, expect.anything()]);
  });

  test("having fallen at an even speed to the keyboard's edge, and its key lights up", async () => {
    const cart = await open(midiOf([[note(2000, 500, 65)]]), { ...MARKED, flat: true, showmeasure: false });
    const [early, middle, late] = [1, 60, 59].map((frames) => {
      cart.step(frames);
      return boxOf(cart, COMING);
    });
    expect(Math.abs(late.bottom - 2 * middle.bottom + early.bottom)).toBeLessThanOrEqual(2);
    const edge = boxOf(cart, 0xffff9442).top;
    expect(edge - late.bottom).toBeOneOf([2, 3]);
    const key = () => cart.pixel(late.left + 2, 235);
    const unlit = key();
    cart.step();
    expect(key()).not.toBe(unlit);
  });

  test("through changes of tempo in another track", async () => {
    // A beat of 1 s, two of 0.25 s, and half of one of 0.4 s.
    expect(await frameOfHit(midiOf([[tempo(0, 60), tempo(500, 240), tempo(1500, 150)], [note(1750, 900, 65)]]))).toBe(
      17,
    );
  });

  test("with running status, in film frames, and inside a RIFF file with a strange chunk", async () => {
    const notes = [note(0, 100, 40, 1), note(100, 100, 41, 1), note(800, 900, 65), note(1000, 100, 70)];
    const short = midiOf([notes], {}, { running: true, useByte9ForNoteOff: true });
    expect(short.length).toBeLessThan(midiOf([notes]).length);
    const wrapped = [
      ...Buffer.from("RIFF....RMIDdata...."),
      ...short.subarray(0, 14),
      ...Buffer.from("XFIH\0\0\0\x01!"),
    ];
    const smpte = midiOf([[tempo(0, 30), ...notes]], {
      ticksPerBeat: undefined,
      framesPerSecond: 25,
      ticksPerFrame: 40,
    });
    for (const data of [short, smpte, Uint8Array.of(...wrapped, ...short.subarray(14))])
      expect(await frameOfHit(data)).toBe(8);
  });
});

test("the caption follows the tempo, key and metre, and the song ends", async () => {
  const metre = (tick, numerator, denominator) => ({ tick, type: "timeSignature", numerator, denominator });
  const key = (tick, sharps, scale) => ({ tick, type: "keySignature", key: sharps, scale });
  const name = { tick: 0, type: "trackName", text: Buffer.from("Étude 100%").toString("latin1") };
  const changes = [name, metre(0, 3, 4), key(0, -3, 0), metre(1500, 6, 8), key(1500, 3, 1), tempo(1500, 60)];
  const cart = await open(midiOf([changes, [note(0, 3500, 60)]]), { tfps: 10, wwidth: 800 });
  const figuresAfter = (frames) => {
    cart.step(frames);
    return cart.exports.state.caption.figures.split("  ·  ");
  };
  expect(figuresAfter(15)).toEqual(["120 BPM", "Eb major", "3/4", "bar 1"]);
  expect(figuresAfter(1)).toEqual(["60 BPM", "F# minor", "6/8", "bar 2"]);
  expect(figuresAfter(30)[3]).toBe("bar 3");
  expect(cart.exports.state.caption).toMatchObject({ title: "Étude 100%", clock: "0:04 / 0:06" });
  cart.step(100);
  expect([cart.status, cart.frame]).toEqual(["ended", 60]);
});

describe("sound", () => {
  const flute = { tick: 0, type: "programChange", channel: 0, programNumber: 73 };

  test("starts between frames, is in tune, and bends with the picture by the range that the file sets", async () => {
    const range = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12)];
    const cart = await open(midiOf([[flute, range, note(110, 3000, 69), bend(800, -8192)]]), { ...MARKED, flat: true });
    cart.step(40);
    const straight = boxOf(cart, SOUNDING);
    cart.step(40);
    expect(cart.audio().left.findIndex((sample) => sample !== 0) / 44.1).toBeCloseTo(110, 0);
    expect(frequencyOf(cart.audio(400, 750))).toBeCloseTo(440, 0);
    expect(frequencyOf(cart.audio(900, 1300))).toBeCloseTo(220, 0);
    expect(straight.left - boxOf(cart, SOUNDING).left).toBeCloseTo((7 * 320) / 36, -0.5);
  });

  test("lasts while the pedal is down", async () => {
    const cart = await open(
      midiOf([[flute, control(0, 64, 127), note(0, 100, 69), control(900, 64, 0), bend(2000, 0)]]),
    );
    cart.step(120);
    const peak = (from) => Math.max(...cart.audio(from, from + 100).left);
    expect([peak(700) > 0.05, peak(1500)]).toEqual([true, 0]);
  });

  test("of the demo is loud enough, and does not clip", async () => {
    const cart = await open();
    cart.step(300);
    const peak = cart.audio().left.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    expect(peak).toBeGreaterThan(0.3);
    expect(peak).toBeLessThan(1);
  });
});

test("the arrows seek 1%, and with Shift 5%, and the notes follow", async () => {
  const cart = await open(midiOf([[note(5000, 2000, 65), note(99_000, 500, 60)]]), {
    ...MARKED,
    flat: true,
    tfps: 1000,
  });
  const timeAfter = (key) => {
    cart.tap(key);
    cart.step(2);
    return cart.exports.state.time;
  };
  expect(timeAfter(SMK_LEFT)).toBeCloseTo(0, 1);
  expect(timeAfter(SMK_RIGHT)).toBeCloseTo(1, 1);
  cart.press(SMK_SHIFT);
  expect(timeAfter(SMK_RIGHT)).toBeCloseTo(6, 1);
  expect(boxOf(cart, SOUNDING)).toBeDefined();
  expect(timeAfter(SMK_RIGHT)).toBeCloseTo(11, 1);
  expect(boxOf(cart, SOUNDING)).toBeUndefined();
  expect(timeAfter(SMK_LEFT)).toBeCloseTo(6, 1);
  expect(boxOf(cart, SOUNDING)).toBeDefined();
});

describe("a bad file", () => {
  const good = midiOf([[note(0, 500, 60), note(500, 500, 62)]]);

  test.each([
    ["this is not a MIDI file", Buffer.from("hello")],
    ["this MIDI file has no tracks", good.subarray(0, 14)],
    ["its header gives a beat no length", good.with(12, 0).with(13, 0)],
    ["this MIDI file is damaged", good.with(23, 0xf4)],
  ])("is named: %s", async (cause, data) => {
    await expect(open(data)).rejects.toThrow(`my_song.mid: ${cause}`);
  });

  test("that is cut short, or has no notes, plays what there is", async () => {
    for (const data of [good.subarray(0, -6), midiOf([[]])]) {
      const cart = await open(data, { tfps: 10 });
      cart.step(100);
      const isCut = data.length === good.length - 6;
      expect([cart.status, cart.title]).toEqual(["ended", isCut ? "my song (cut short)" : "my song"]);
      expect(cart.messages.some(({ text }) => /cut short/.test(text))).toBe(isCut);
    }
  });

  test.each([
    ["Caf\xe9 \x96 it\x92s", "Café – it’s"],
    ["\x93\x8c\x95\xfb", "東方"],
  ])("with an empty sequence number and the name %j is called %s", async (text, title) => {
    const first = [
      { tick: 0, type: "text", text: "" },
      { tick: 0, type: "trackName", text },
    ];
    expect((await open(midiOf([first, [note(0, 500, 60)]]).with(24, 0))).title).toBe(title);
  });
});

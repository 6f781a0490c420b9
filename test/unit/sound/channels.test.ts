import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OfflineMixer } from "../../../runner/audio/offline-mixer.ts";
import { LIMITS } from "../../../runner/base/limits.ts";
import { createMixer } from "../../../runner/node/mixer.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { ffmpegToFile, ramp, wavOf } from "../../support/sound.ts";

const FRAME = 735;
const FILES = {
  "main.ts": `${opening()}
    export const run = (name, ...args) => sm[name](...args);
    export const loadBytes = (path) => sm.smSFXLoadFromMemory(S.readFile(path));
    sm.smUpdateFunc(() => false);
    await sm.smMainLoop();`,
  "ramp.wav": wavOf(22050, ramp, { right: (index) => 0 - ramp(index) }),
  "slow.wav": wavOf(12000, ramp, { rate: 24000 }),
  "flat.wav": wavOf(44100, () => 0.5),
  "song.mp3": "ID3",
};

/** A running cart whose `sm` calls the sandbox's own. `hear` steps frames and gives their sound. */
async function open(files = {}, mixer = createMixer()) {
  const cart = await startCart({ ...FILES, ...files }, { audio: mixer });
  const sm = new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          cart.call("run", name, ...args),
    },
  );
  const hear = (frames = 1) => {
    const start = mixer.length;
    cart.step(frames);
    const { left, right } = mixer.read(start);
    return { left: [...left], right: [...right] };
  };
  return { ...cart, sm, mixer, hear, play: (path, ...args) => sm.smSFXPlay(sm.smSFXLoad(path), ...args) };
}

const series = (length, sample) => Array.from({ length }, (_, index) => sample(index));
/** A fade takes 6 ms. */
const FADE = 265;
const silence = series(FRAME, () => 0);

describe("sounds", () => {
  test("load from a path or from bytes, and know their length", async () => {
    const { sm, call } = await open();
    for (const fx of [sm.smSFXLoad("slow.wav"), call("loadBytes", "slow.wav")]) {
      expect([sm.smSFXGetLengthd(fx), sm.smSFXGetLengthf(fx)]).toEqual([12000, 0.5]);
    }
  });

  test("a failed load gives 0, logs why, and plays as nothing", async () => {
    const { sm, call, lines } = await open();
    expect([sm.smSFXLoad("gone.wav"), call("loadBytes", "song.mp3"), sm.smSFXPlay(0)]).toEqual([0, 0, 0]);
    expect(lines("warning")).toEqual([
      expect.stringMatching(/^gone.wav: .*no such/),
      expect.stringMatching(/^song.mp3: .*no sound/),
    ]);
  });

  test("the budget counts the decoded size, and gets it back", async () => {
    const { sm, machine, lines } = await open();
    const { budget } = machine.devices;
    const fx = sm.smSFXLoad("flat.wav");
    expect(budget.usedBytes).toBe(44100 * 8 + FILES["flat.wav"].length);
    sm.smSFXFree(fx);
    expect(budget.usedBytes).toBe(0);
    budget.charge(LIMITS.resourceBytes - 44100 * 7);
    expect(sm.smSFXLoad("flat.wav")).toBe(0);
    expect(lines("warning")[0]).toMatch(/^flat.wav: .*limit/);
  });

  test("freeing stops a sound's channels, and later use is an error at the cart's line", async () => {
    const { sm, hear, play } = await open();
    const fx = sm.smSFXLoad("flat.wav");
    const [freed, other] = [sm.smSFXPlay(fx), play("flat.wav", 50)];
    sm.smSFXFree(fx);
    expect([freed, other].map((chn) => sm.smChannelIsPlaying(chn))).toEqual([false, true]);
    expect(hear().left[FADE]).toBe(0.25);
    expect(() => sm.smSFXPlay(fx)).toThrow(/smSFXPlay: sound \d+ was freed/);
    expect(() => sm.smSFXFree(fx)).toThrow("main.ts:2");
  });

  test("bad arguments say what is wanted", async () => {
    const { sm } = await open();
    const fx = sm.smSFXLoad("slow.wav");
    for (const [l, r] of [
      [-1, 5],
      [5, 5],
      [0, 12001],
    ]) {
      expect(() => sm.smSFXSetLoopPoint(fx, l, r)).toThrow("0 <= l < r <= 12000");
    }
    expect(() => sm.smSFXPlay(fx, Number.NaN)).toThrow(/vol.*finite/);
  });

  test("smFinale frees everything", async () => {
    const { sm, play, machine } = await open();
    const chn = play("flat.wav");
    sm.smFinale();
    expect([sm.smChannelIsPlaying(chn), machine.devices.budget.usedBytes]).toEqual([false, 0]);
    expect(() => sm.smSFXLoad("flat.wav")).toThrow("smInit");
  });

  test("an edited file is heard at once, in the same place", async () => {
    const { play, hear, machine } = await open();
    play("flat.wav");
    hear();
    expect(machine.replaceFiles(filesOf({ ...FILES, "flat.wav": wavOf(9000, ramp) }))).toEqual([]);
    hear();
    expect(hear().left[FADE]).toBe(ramp(2 * FRAME + FADE));
  });

  test("plays are recorded, with clamped values", async () => {
    const { play, step, machine } = await open();
    step(3);
    const channel = play("flat.wav", 500, -500, 2, true);
    expect(machine.playedSounds).toEqual([
      { name: "flat.wav", frame: 3, volume: 100, pan: -100, pitch: 2, loop: true, channel },
    ]);
  });

  testWithOriginals("SMELT's tap.ogg plays", async () => {
    const { sm, hear } = await open({ "tap.ogg": readOriginal("tap.ogg") });
    const fx = sm.smSFXLoad("tap.ogg");
    expect(sm.smSFXGetLengthd(fx)).toBe(537);
    sm.smSFXPlay(fx);
    const { left, right } = hear();
    expect(Math.max(...left)).toBeGreaterThan(0.05);
    expect(left.findLastIndex((sample) => sample !== 0)).toBe(536);
    expect(right).toEqual(left);
  });
});

describe("channels", () => {
  test("by default the mix is the file, and the channel ends with it", async () => {
    const { sm, play, hear } = await open();
    const chn = play("ramp.wav");
    expect(hear(29)).toEqual({ left: series(29 * FRAME, ramp), right: series(29 * FRAME, (index) => 0 - ramp(index)) });
    expect(sm.smChannelIsPlaying(chn)).toBe(true);
    expect(hear().left.at(-1)).toBe(ramp(22049));
    expect(sm.smChannelIsPlaying(chn)).toBe(false);
    expect(hear().left).toEqual(silence);
  });

  test("an intro and its loop are exact across three seams", async () => {
    const { sm, hear } = await open();
    const fx = sm.smSFXLoad("ramp.wav");
    sm.smSFXSetLoopPoint(fx, 1000, 1777);
    const chn = sm.smSFXPlay(fx, 100, 0, 1, true);
    const loop = series(777, (index) => ramp(1000 + index));
    expect(hear(5).left).toEqual([...series(1000, ramp), ...loop, ...loop, ...loop, ...loop.slice(0, 344)]);
    expect(sm.smChannelGetPosd(chn)).toBe(1344);
  });

  test("without loop points the whole sound repeats, and without looping they do nothing", async () => {
    const { sm, step } = await open();
    const fx = sm.smSFXLoad("ramp.wav");
    const whole = sm.smSFXPlay(fx, 100, 0, 1, true);
    sm.smSFXSetLoopPoint(fx, 0, 10);
    const once = sm.smSFXPlay(fx);
    step(20);
    expect(sm.smChannelGetPosd(once)).toBe(20 * FRAME);
    step(11);
    expect(sm.smChannelGetPosd(whole)).toBe(FRAME);
  });

  test("volume and pan scale each side, and sums are clipped", async () => {
    const { sm, play, hear } = await open();
    const level = () => Object.values(hear(4)).map((side) => side.at(-1));
    const chn = play("flat.wav", 50, 100);
    expect(level()).toEqual([0, 0.25]);
    sm.smChannelPan(chn, -50);
    expect(level()).toEqual([0.25, 0.125]);
    sm.smChannelVol(chn, 1000);
    expect(level()).toEqual([0.5, 0.25]);
    play("flat.wav");
    play("flat.wav", 100, -100);
    expect(level()).toEqual([1, 0.75]);
  });

  test("pitch changes speed from where the channel is", async () => {
    const { sm, play, hear } = await open();
    const chn = play("ramp.wav", 100, 0, 2);
    expect(hear().left).toEqual(series(FRAME, (index) => ramp(2 * index)));
    sm.smChannelPitch(chn, 0.5);
    expect(hear().left).toEqual(series(FRAME, (index) => ramp(2 * FRAME + index / 2)));
  });

  test("positions are at the file's own rate, and can be set", async () => {
    const { sm, play, hear } = await open();
    const chn = play("slow.wav");
    hear(6);
    expect([sm.smChannelGetPosd(chn), sm.smChannelGetPosf(chn)]).toEqual([2400, 0.1]);
    sm.smChannelSetPosf(chn, 0.25);
    expect(hear().left[294]).toBe(ramp(6160));
    sm.smChannelSetPosd(chn, 7);
    expect(hear().left[294]).toBe(ramp(167));
    sm.smChannelSetPosd(chn, -5);
    expect(sm.smChannelGetPosd(chn)).toBe(0);
    sm.smChannelSetPosf(chn, 1e308);
    expect(sm.smChannelIsPlaying(chn)).toBe(false);
  });

  test.each([
    ["smChannelPause", "smChannelResume", "smChannelStop", true],
    ["smChannelPauseAll", "smChannelResumeAll", "smChannelStopAll", false],
  ])("%s, %s and %s", async (pause, resume, stop, sparesOthers) => {
    const { sm, play, hear } = await open();
    const [chn, other] = [play("ramp.wav"), play("flat.wav", 0, 0, 1, true)];
    const playing = () => [chn, other].map((handle) => sm.smChannelIsPlaying(handle));
    hear();
    sm[pause](chn);
    expect(hear(60).left.slice(FADE, FADE + FRAME)).toEqual(silence);
    expect([...playing(), sm.smChannelGetPosd(chn)]).toEqual([false, sparesOthers, FRAME]);
    sm[resume](chn);
    expect(hear().left[FADE]).toBe(ramp(FRAME + FADE));
    sm[stop](chn);
    sm[resume](chn);
    expect(playing()).toEqual([false, sparesOthers]);
    expect(hear().left.slice(FADE)).toEqual(silence.slice(FADE));
  });

  test("there are 128, and a stale handle controls no later sound", async () => {
    const { sm } = await open();
    const fx = sm.smSFXLoad("flat.wav");
    const handles = series(128, () => sm.smSFXPlay(fx));
    sm.smChannelPause(handles[0]);
    expect(new Set([0, ...handles]).size).toBe(129);
    expect(sm.smSFXPlay(fx)).toBe(0);
    sm.smChannelStop(handles[0]);
    const later = sm.smSFXPlay(fx);
    sm.smChannelStop(handles[0]);
    expect([sm.smChannelIsPlaying(later), sm.smChannelGetPosf(handles[0])]).toEqual([true, 0]);
  });
});

describe("the offline mixer", () => {
  test("decodes nothing until it is read", async () => {
    const files = { "a.ogg": ffmpegToFile("-f lavfi -i sine=d=0.1 -c:a libvorbis", "a.ogg") };
    const { play, step, mixer } = await open(files, new OfflineMixer(() => expect.unreachable("decoded")));
    play("a.ogg");
    step(10);
    expect(() => mixer.read()).toThrow("decoded");
  });

  test("gives the same in drained pieces as in one read, and keeps nothing that was drained", async () => {
    const { play, step, mixer, machine } = await open();
    play("slow.wav", 70, 30, 1.37, true);
    const start = machine.snapshot();
    step(40);
    const whole = [...mixer.read().left];
    machine.restore(start);
    const pieces = series(8, () => {
      step(5);
      return [...mixer.drain().left];
    });
    expect(pieces.flat()).toEqual(whole);
    expect(mixer.read().left).toHaveLength(0);
  });

  test("mixes its past early, to the same samples, rather than keep any amount of freed sounds", () => {
    const mixer = createMixer();
    let decodes = 0;
    for (let tick = 0; tick < 4; tick++) {
      const decode = () => [[Float32Array.of(++decodes && (tick + 1) / 8)]];
      const sound = { bytes: new Uint8Array(LIMITS.packBytes * 0.4), rate: 44100, length: 1, channels: 1, decode };
      mixer.update({ tick, voices: [{ sound, since: tick, position: 0, volume: 100, pan: 0, pitch: 1, loop: null }] });
    }
    expect(decodes).toBe(2);
    expect([...mixer.read().left]).toEqual([1 / 8, 2 / 8, 3 / 8]);
  });

  test("restoring and running on equals never having stopped", async () => {
    const main = `${opening()}
      const pick = (list) => list[Math.floor(Math.random() * list.length)];
      const any = (range) => Math.random() * range;
      let fx = sm.smSFXLoad("ramp.wav");
      let chn = 0;
      export const positions = [];
      const play = () => { chn = sm.smSFXPlay(fx, any(40), any(200) - 100, any(3), any(1) < 0.5); };
      sm.smUpdateFunc(() => {
        pick([
          play, play, play,
          () => sm.smChannelPause(chn),
          () => sm.smChannelResumeAll(),
          () => sm.smChannelPitch(chn, any(2)),
          () => sm.smChannelSetPosd(chn, any(9000)),
          () => sm.smSFXSetLoopPoint(fx, any(500), 600 + any(500)),
          () => { sm.smSFXFree(fx); fx = sm.smSFXLoad(pick(["ramp.wav", "slow.wav"])); },
        ])();
        positions.push(sm.smChannelGetPosd(chn));
      });
      await sm.smMainLoop();`;
    const { machine, step, mixer, exports } = await open({ "main.ts": main });
    const outcome = () => [Buffer.from(mixer.read().left.buffer).toString("hex"), exports(), machine.playedSounds];
    const start = machine.snapshot();
    step(60);
    expect(mixer.read().left.some((sample) => sample > 0.01)).toBe(true);
    const straight = outcome();
    const detour = (before, wasted) => {
      machine.restore(start);
      step(before);
      const saved = machine.snapshot();
      step(wasted);
      mixer.drain();
      machine.restore(saved);
      step(60 - before);
      expect(outcome()).toEqual(straight);
    };
    fc.assert(fc.property(fc.nat(60), fc.nat(40), detour), { seed: 1, numRuns: 12 });
  });
});

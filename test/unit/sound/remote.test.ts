import { describe, expect, test, vi } from "vitest";
import { correctionFor, PaceMeter } from "../../../runner/audio/drift.ts";
import { RemoteOutput } from "../../../runner/audio/remote-output.ts";
import { loadVorbis } from "../../../runner/node/mixer.ts";
import { opening, startCart } from "../../support/machine.ts";
import { ffmpegToFile, ramp, wavOf } from "../../support/sound.ts";

async function open(bytes, fetchVorbis = async () => loadVorbis()) {
  const main = `${opening()}
    const fx = sm.smSFXLoad("sound");
    sm.smSFXPlay(fx, 100, 0, 1, true);
    export const free = () => sm.smSFXFree(fx);
    sm.smUpdateFunc(() => false);
    await sm.smMainLoop();`;
  const messages = [];
  const post = (message, transfer) => messages.push(structuredClone(message, { transfer }));
  const options = { post, loadVorbis: vi.fn(fetchVorbis), warn: vi.fn() };
  const audio = new RemoteOutput(options);
  const cart = await startCart({ "main.ts": main, sound: bytes }, { audio });
  return { ...cart, ...options, audio, messages, take: () => messages.splice(0) };
}

describe("the worker's output", () => {
  const wav = wavOf(2000, ramp);
  const ogg = ffmpegToFile("-f lavfi -i sine=d=3 -c:a libvorbis", "a.ogg");

  test("sends samples once, then only the time, and needs no Vorbis for a WAV", async () => {
    const { take, step, call, loadVorbis } = await open(wav);
    const first = take();
    // Sounds are numbered across the whole process.
    const { id } = first[0].sound;
    expect(first).toMatchObject([{ kind: "samples" }, { kind: "frame", voices: [{ sound: { id, length: 2000 } }] }]);
    step();
    expect(take()).toEqual([{ kind: "frame", tick: 735 }]);
    call("free");
    expect(take()).toEqual([
      { kind: "forget", id },
      { kind: "frame", tick: 735, voices: [] },
    ]);
    expect(loadVorbis).not.toHaveBeenCalled();
  });

  test("says nothing during a re-simulation, and lists the voices afresh after it or a restore", async () => {
    const { take, step, audio, machine } = await open(wav);
    const start = machine.snapshot();
    take();
    audio.setAudible(false);
    step(10);
    audio.setAudible(true);
    expect(take()).toMatchObject([{ kind: "silence" }, { kind: "frame", tick: 7350, voices: [{ since: 0 }] }]);
    machine.restore(start);
    expect(take()).toMatchObject([{ kind: "silence" }, { kind: "frame", tick: 0, voices: [{ since: 0 }] }]);
  });

  test("sends an Ogg in blocks once its decoder arrives", async () => {
    const { messages } = await open(ogg);
    const lengths = () => messages.flatMap((message) => message.samples?.[0].length ?? []);
    await expect.poll(lengths).toEqual([32768, 32768, 32768, 32768, 3 * 44100 - 4 * 32768]);
  });

  test("warns when the decoder cannot be had", async () => {
    const { warn } = await open(ogg, () => Promise.reject(new Error("offline")));
    await expect.poll(() => warn.mock.calls).toEqual([[expect.stringMatching(/Ogg.*offline/)]]);
  });
});

describe("keeping up with the picture", () => {
  /** The paces measured over five seconds of frames, each arriving at `timeOf(its console time)`. */
  function paces(timeOf) {
    const meter = new PaceMeter();
    return Array.from({ length: 310 }, (_, frame) => meter.observe(frame * 735, timeOf(frame / 60))).filter(Boolean);
  }

  test("a slow frame that the cart makes up for leaves the pace alone", () => {
    const measured = paces((time) => 7 + (time > 2.2 && time < 2.5 ? 2.5 : time));
    expect(measured.slice(1, 4)).toEqual(Array(3).fill({ lag: expect.closeTo(7), isSteady: true }));
  });

  test("the sound of a cart that cannot keep up is never pulled back", () => {
    const corrections = paces((time) => time * 1.25).map(({ lag, isSteady }) => correctionFor(lag, isSteady));
    expect(new Set(corrections)).toEqual(new Set([1]));
  });

  test("small gaps close by speed, and large ones by a jump", () => {
    const corrections = [-0.2, -0.05, 0.01, 0.2, 0.5].map((ahead) => correctionFor(ahead, true));
    expect(corrections).toEqual(["jump", 1.005, 1, 0.995, "jump"]);
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { createMixer } from "../../../runner/node/mixer.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { caseFiles } from "../../support/inputs/case-files.ts";
import { opening, startCart } from "../../support/machine.ts";
import { wavOf } from "../../support/sound.ts";

function largestStep(samples) {
  return samples.reduce((largest, sample, at) => Math.max(largest, Math.abs(sample - (samples[at - 1] ?? 0))), 0);
}

test("changes of volume, a pause and a stop do not click", async () => {
  const audio = createMixer();
  (await startCart(caseFiles("code/offline-sound-clicks"), { audio })).step(40);
  const { left } = audio.read();
  expect(Math.max(...left)).toBeGreaterThan(0.5);
  expect(largestStep(left)).toBeLessThan(0.03);
  expect(left.at(-1)).toBe(0);
});

test("no sequence of calls clicks, and the mix is the same however it is read", async () => {
  const audio = createMixer();
  const main = `${opening()}
    let fx = sm.smSFXLoad("hum.wav"), chn = sm.smSFXPlay(fx, 100, 0, 1, true);
    const play = () => { chn = sm.smSFXPlay(fx, 100, 0, 1, true); };
    const ACTS = [
      (n) => sm.smChannelVol(chn, n), (n) => sm.smChannelPan(chn, 2 * n - 100), (n) => sm.smChannelPitch(chn, 0.5 + n / 100),
      (n) => sm.smChannelSetPosd(chn, n * 7), () => sm.smChannelPause(chn), () => sm.smChannelResume(chn),
      () => sm.smChannelPauseAll(), () => sm.smChannelResumeAll(),
      () => { sm.smChannelStop(chn); play(); }, () => { sm.smChannelStopAll(); play(); },
      () => { sm.smSFXFree(fx); fx = sm.smSFXLoad("hum.wav"); play(); },
    ];
    export const act = (which, n) => ACTS[which](n);
    export const setFps = (fps) => sm.smSetFPS(fps);
    sm.smUpdateFunc(() => false);
    await sm.smMainLoop();`;
  const hum = wavOf(900, (at) => 0.7 * Math.sin((2 * Math.PI * at) / 900));
  const { machine, call, step } = await startCart({ "main.ts": main, "hum.wav": hum }, { audio });
  const start = machine.snapshot();
  const acts = fc.array(fc.tuple(fc.nat(10), fc.nat(100), fc.nat(2)), { maxLength: 12 });
  // At 500 frames a second, a change comes while earlier ones are still fading.
  const property = fc.property(fc.constantFrom(60, 500), acts, (fps, calls) => {
    const [whole, pieces] = [false, true].map((drains) => {
      const heard = [];
      machine.restore(start);
      call("setFps", fps);
      for (const [which, n, frames] of [[0, 100, 3], ...calls, [0, 100, 4]]) {
        call("act", which, n);
        step(frames);
        if (drains) heard.push(...audio.drain().left);
      }
      return drains ? Float32Array.from(heard) : audio.read().left;
    });
    expect(largestStep(whole)).toBeLessThan(0.03);
    expect(Buffer.from(pieces.buffer).equals(Buffer.from(whole.buffer))).toBe(true);
  });
  fc.assert(property, { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 8) });
});

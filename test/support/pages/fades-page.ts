// Bundled into a page by test/browser/fades.test.ts.
import { OfflineMixer } from "../../../runner/audio/offline-mixer.ts";
import { MIX_RATE } from "../../../runner/audio/voice.ts";
import { VoicePlayer } from "../../../runner/audio/voice-player.ts";

/** The player schedules this far ahead of its context's clock. */
const AHEAD = 0.012;

/** Both outputs' sides for frames of `[tick, changes to one voice or null for none]`. The last frame ends the sound. */
export async function mixBothWays(frames) {
  const samples = Float32Array.from({ length: MIX_RATE }, (_, at) => 0.7 * Math.cos(at / 70));
  const sound = {
    id: 1,
    rate: MIX_RATE,
    length: MIX_RATE,
    channels: 1,
    bytes: new Uint8Array(1),
    decode: () => [[samples]],
  };
  const context = new OfflineAudioContext(2, frames.at(-1)[0], MIX_RATE);
  const clock = { tick: 0 };
  Object.defineProperties(context, {
    state: { value: "running" },
    currentTime: { get: () => clock.tick / MIX_RATE - AHEAD },
  });
  const [player, mixer] = [new VoicePlayer(context.destination), new OfflineMixer(() => null)];
  player.receive({ kind: "samples", sound, samples: [samples] });
  let voice = { channel: 1, jumps: 0, sound, volume: 100, pan: 0, pitch: 1, loop: null };
  for (const [tick, changes] of frames) {
    voice = { ...voice, ...changes };
    const voices = changes ? [voice] : [];
    clock.tick = tick;
    player.receive({ kind: "frame", tick, voices });
    mixer.update({ tick, voices, sounds: [sound] });
  }
  const [played, mixed] = [await context.startRendering(), mixer.read()];
  return {
    played: [...played.getChannelData(0), ...played.getChannelData(1)],
    mixed: [...mixed.left, ...mixed.right],
  };
}

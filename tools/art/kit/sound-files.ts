import { spawnSync } from "node:child_process";
import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import type { Stereo } from "./sequencer.ts";
import { SAMPLE_RATE } from "./synth.ts";

type Sound = Float32Array | Stereo;

/** The sound as a 16-bit stereo WAV file, scaled so that its loudest sample is `peak`. */
export function wav(sound: Sound, peak = 0.8): Uint8Array {
  const channels = sound instanceof Float32Array ? [sound, sound] : sound;
  const loudest = Math.max(...channels.map((side) => side.reduce((most, next) => Math.max(most, Math.abs(next)), 0)));
  const [left, right] = channels.map((side) => side.map((sample) => (sample * peak) / loudest));
  return encodeWav({ sampleRate: SAMPLE_RATE, left, right });
}

/** As `wav`, but Ogg Vorbis, and mono if the sound is. Needs ffmpeg. `quality` goes from -1 to 10. */
export function ogg(sound: Sound, peak = 0.8, quality = 2): Uint8Array {
  const channels = sound instanceof Float32Array ? 1 : 2;
  // "bitexact" leaves out the random serial number, so the same sound gives the same file.
  const flags = `-v error -i - -ac ${channels} -c:a libvorbis -q:a ${quality} -fflags +bitexact -flags +bitexact -f ogg -`;
  const run = spawnSync("ffmpeg", flags.split(" "), { input: wav(sound, peak), maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(`Ogg files need ffmpeg with libvorbis: ${run.stderr ?? run.error?.message}`);
  return run.stdout;
}

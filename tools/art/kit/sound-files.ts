import { spawnSync } from "node:child_process";
import { SAMPLE_RATE } from "../../../runner/formats/song/synth/maths.ts";
import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";

// "bitexact" leaves out the random serial number, so the same sound gives the same file.
const FLAGS = "-v error -i - -ac 1 -c:a libvorbis -q:a 2 -fflags +bitexact -flags +bitexact -f ogg -";

/** The sound as a mono Ogg Vorbis file, scaled so that its loudest sample is `peak`. Needs ffmpeg. */
export function ogg(sound: Float32Array, peak = 0.8): Uint8Array {
  const loudest = sound.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const scaled = sound.map((sample) => (sample * peak) / loudest);
  const input = encodeWav({ sampleRate: SAMPLE_RATE, left: scaled, right: scaled });
  const run = spawnSync("ffmpeg", FLAGS.split(" "), { input, maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(`Ogg files need ffmpeg with libvorbis: ${run.stderr ?? run.error?.message}`);
  return run.stdout;
}

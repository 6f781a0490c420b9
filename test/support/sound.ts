import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encodeWav } from "../../runner/formats/sound/wav-encode.ts";

/** A 16-bit stereo WAV file whose samples come from functions of the index. */
export function wavOf(length, left, { right = left, rate = 44100 } = {}) {
  const fill = (sample) => Float32Array.from({ length }, (_, index) => sample(index));
  return encodeWav({ sampleRate: rate, left: fill(left), right: fill(right) });
}

/** Every index below 32768 has a value of its own, which 16 bits hold exactly. */
export const ramp = (index) => (index % 32768) / 32768;

/** What ffmpeg writes to a pipe, where it cannot go back to fill in sizes. */
export function ffmpegToPipe(args, input) {
  return new Uint8Array(
    execFileSync("ffmpeg", ["-v", "error", ...args.split(" "), "-"], { input, maxBuffer: 1 << 28 }),
  );
}

/** `source` can be read as a file of that name. */
export function ffmpegToFile(args, name, source = "") {
  const folder = mkdtempSync(join(tmpdir(), "smelt-sound-"));
  try {
    writeFileSync(join(folder, "source"), source);
    execFileSync("ffmpeg", ["-v", "error", ...args.split(" "), name], { cwd: folder });
    return new Uint8Array(readFileSync(join(folder, name)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function largestDifference(actual, expected) {
  return actual.reduce((largest, sample, index) => Math.max(largest, Math.abs(sample - expected[index])), 0);
}

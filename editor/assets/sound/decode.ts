import { FileError } from "../../../runner/base/errors.ts";
import { LIMITS, MIB } from "../../../runner/base/limits.ts";
import { decodedBytes, type Sound } from "../../../runner/formats/sound/sound.ts";
import { fetchBytes } from "../../../runner/web/fetch.ts";
import { SITE } from "../../site.ts";
import { clamp } from "../geometry.ts";

/** The rates that every browser takes. A sound beyond them is played faster or slower to make up. */
const [LEAST_RATE, MOST_RATE] = [8000, 96_000];
const SLICE_MS = 20;

let vorbis: WebAssembly.Module | undefined;

function loadedVorbis(): WebAssembly.Module {
  if (!vorbis) throw new Error("the Vorbis decoder is not loaded");
  return vorbis;
}

/** Decodes as the console does, a little at a time, so that long music does not hold up the page. */
export async function decodeSound(sound: Sound, signal: AbortSignal): Promise<AudioBuffer> {
  if (decodedBytes(sound) > LIMITS.resourceBytes) {
    throw new FileError(sound.name, `decoded, it is larger than the limit of ${LIMITS.resourceBytes / MIB} MiB`);
  }
  if (sound.isVorbis) vorbis ??= await WebAssembly.compile(await fetchBytes(new URL("firmware/vorbis.wasm", SITE)));
  const sampleRate = clamp(sound.rate, LEAST_RATE, MOST_RATE);
  const buffer = new AudioBuffer({ length: sound.length, numberOfChannels: sound.channels, sampleRate });
  let [filled, sliceStart] = [0, performance.now()];
  for (const block of sound.decode(loadedVorbis)) {
    for (const [channel, samples] of block.entries()) buffer.copyToChannel(samples, channel, filled);
    filled += block[0].length;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    sliceStart = performance.now();
  }
  signal.throwIfAborted();
  return buffer;
}

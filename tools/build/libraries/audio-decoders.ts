import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

export const VORBIS_PACKAGE = "@wasm-audio-decoders/ogg-vorbis";

/** The packages of the wasm-audio-decoders project, which ship their wasm only as compressed text inside a script. */
export const AUDIO_DECODERS: readonly string[] = [VORBIS_PACKAGE, "opus-decoder"];

/** One of those as a plain wasm file. */
export async function extractDecoderWasm(packageName: string): Promise<Uint8Array> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve(packageName));
  const { default: Wrapper } = await import(new URL("src/EmscriptenWasm.js", entry).href);
  const { WASMAudioDecoderCommon: Common } = await import(
    pathToFileURL(createRequire(entry).resolve("@wasm-audio-decoders/common")).href
  );
  // Each defines its static members when it is first constructed.
  new Common();
  new Wrapper(Common);
  return Common.inflateDynEncodeString(Wrapper.wasm);
}

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

export const VORBIS_PACKAGE = "@wasm-audio-decoders/ogg-vorbis";

/** libvorbis as a plain wasm file. Its package ships it only as compressed text inside a script. */
export async function extractVorbisWasm(): Promise<Uint8Array> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve(VORBIS_PACKAGE));
  const { default: Wrapper } = await import(new URL("src/EmscriptenWasm.js", entry).href);
  const { WASMAudioDecoderCommon: Common } = await import(
    pathToFileURL(createRequire(entry).resolve("@wasm-audio-decoders/common")).href
  );
  // Each defines its static members when it is first constructed.
  new Common();
  new Wrapper(Common);
  return Common.inflateDynEncodeString(Wrapper.wasm);
}

import { readFileSync } from "node:fs";
import { OfflineMixer } from "../audio/offline-mixer.ts";
import { packagePath } from "./installation.ts";

let vorbis: WebAssembly.Module | undefined;

export function loadVorbis(): WebAssembly.Module {
  vorbis ??= new WebAssembly.Module(readFileSync(packagePath("dist/site/firmware/vorbis.wasm")));
  return vorbis;
}

/** A mixer for one machine's `audio` option. */
export function createMixer(): OfflineMixer {
  return new OfflineMixer(loadVorbis);
}

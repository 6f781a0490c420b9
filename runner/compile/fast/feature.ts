// The entry of the feature "fast".
import type { FeatureFiles } from "../../base/features.ts";
import type { AttachFastCode } from "./api.ts";
import { FastCode } from "./fast-code.ts";

export default async function start(files: FeatureFiles): Promise<AttachFastCode> {
  const runtime = await WebAssembly.compile(files["runtime.wasm"]);
  return (engine, options) => new FastCode(engine, runtime, options);
}

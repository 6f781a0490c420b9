import { readFileSync } from "node:fs";

/** Noto Sans for one script, such as "thai", as a WOFF file. It has no letters of any other. */
export function noto(script: string, extension = "woff"): Uint8Array {
  const family = /^(latin|vietnamese)/.test(script) ? "noto-sans" : `noto-sans-${script}`;
  const path = `../../../node_modules/@fontsource/${family}/files/${family}-${script}-400-normal.${extension}`;
  return new Uint8Array(readFileSync(new URL(path, import.meta.url)));
}

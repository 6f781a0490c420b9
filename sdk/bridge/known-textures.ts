import { TEXTURE_CALLS } from "../protocol/tables/core-calls.ts";
import { expireStyles } from "./command-stream.ts";
import { connect } from "./host.ts";
import { wrongArgument } from "./misuse.ts";

const host = connect(TEXTURE_CALLS);

// Commands run later, when the cart's line is no longer known, so handles are checked here, and once only.
const known = new Set<number>();

export function checkTexture<Tex extends number>(caller: string, tex: Tex): Tex {
  if (tex === 0 || known.has(tex)) return tex;
  if (!Number.isInteger(tex)) throw wrongArgument(caller, "the texture", "a texture handle, or 0 for none", tex);
  if (!host.isTexture({ tex })) {
    throw new Error(`${caller}: texture ${tex} was freed, or is not a texture. Load it again, or pass 0 for none`);
  }
  known.add(tex);
  return tex;
}

/** To be called after anything that frees a texture. */
export function forgetTextures(): void {
  known.clear();
  expireStyles();
}

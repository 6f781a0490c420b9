import { nameOfBytes } from "../bridge/byte-names.ts";
import { addCommand, ints } from "../bridge/command-stream.ts";
import { bytesOf, connect } from "../bridge/host.ts";
import { checkTexture, forgetTextures } from "../bridge/known-textures.ts";
import { checkCount } from "../bridge/misuse.ts";
import { Command } from "../protocol/commands.ts";
import { TFLT_LINEAR, TFLT_NEAREST, TPOT_NONPOT, TPOT_POT } from "../protocol/constants.ts";
import type { SMTEX, SMTRG } from "../protocol/handles.ts";
import { TEXTURE_CALLS } from "../protocol/tables/core-calls.ts";

/** Textures and render targets. Those that make one return 0 if they cannot, and log why. */
export interface TextureFunctions {
  /** Makes a transparent texture, to fill through `smTextureLock`. */
  smTextureCreate(w: number, h: number): SMTEX;
  /** Loads a PNG, JPEG, BMP, TGA, GIF or WebP file. With `mipmap`, it stays smooth when drawn small. */
  smTextureLoad(path: string, mipmap?: boolean): SMTEX;
  /** As `smTextureLoad`, from the bytes of an image file. */
  smTextureLoadFromMemory(data: Uint8Array, mipmap?: boolean): SMTEX;
  /** Frees a texture. Drawing with it afterwards is an error. */
  smTextureFree(tex: SMTEX): void;
  /**
   * Sets how textures are drawn from now on.
   * @param potopt `TPOT_NONPOT` clamps. `TPOT_POT` repeats, and stretches new textures to a power of two.
   * @param filter `TFLT_LINEAR` or `TFLT_NEAREST`.
   */
  smTextureOpt(potopt?: number, filter?: number): void;
  /** A texture's width in pixels; with `original`, as it was before `TPOT_POT` stretched it. */
  smTextureGetWidth(tex: SMTEX, original?: boolean): number;
  /** A texture's height in pixels; with `original`, as it was before `TPOT_POT` stretched it. */
  smTextureGetHeight(tex: SMTEX, original?: boolean): number;
  /**
   * The pixels of a rectangle as 0xAABBGGRR, bottom row first, although `t` counts from the top. A `w` or `h` of 0 means
   * the whole width or height. With `ro = false`, `smTextureUnlock` stores your changes.
   * @returns null for a target's texture, or one that is already locked.
   */
  smTextureLock(tex: SMTEX, l?: number, t?: number, w?: number, h?: number, ro?: boolean): Uint32Array | null;
  /** Ends a lock, and stores the pixels unless it was read-only. */
  smTextureUnlock(tex: SMTEX): void;
  /** @deprecated SMELT's documentation spells it so. Use `smTextureUnlock`. */
  smTexutreUnlock(tex: SMTEX): void;
  /** Makes something to draw on in place of the screen. An `ms` above 1 smooths edges by multisampling. */
  smTargetCreate(w: number, h: number, ms?: number): SMTRG;
  /** The texture that shows what has been drawn on a target, the right way up. */
  smTargetTexture(targ: SMTRG): SMTEX;
  /** Frees a target and its texture. */
  smTargetFree(targ: SMTRG): void;
}

const host = connect(TEXTURE_CALLS);
/** For each locked texture, what unlocking it does. */
const locks = new Map<SMTEX, () => void>();

export function dropLocks(): void {
  locks.clear();
}

function smTextureLock(tex: SMTEX, left = 0, top = 0, width = 0, height = 0, ro = true): Uint32Array | null {
  checkTexture("smTextureLock", tex);
  const [l, w] = width === 0 ? [0, host.smTextureGetWidth({ tex, original: false })] : [left, width];
  const [t, h] = height === 0 ? [0, host.smTextureGetHeight({ tex, original: false })] : [top, height];
  const data = host.smTextureLock({ tex, l, t, w, h });
  if (!data || locks.has(tex)) return null;
  const pixels = new Uint32Array(data.buffer);
  locks.set(tex, () => ro || host.smTextureUnlock({ tex, l, t, w, h, data: bytesOf(pixels) }));
  return pixels;
}

function smTextureUnlock(tex: SMTEX): void {
  const store = locks.get(checkTexture("smTextureUnlock", tex));
  locks.delete(tex);
  store?.();
}

export const textureFunctions: TextureFunctions = {
  smTextureCreate: (w, h) => host.smTextureCreate({ w, h }),
  smTextureLoad: (path, mipmap = false) => host.smTextureLoad({ path, mipmap }),
  smTextureLoadFromMemory: (data, mipmap = false) =>
    host.smTextureLoadFromMemory({ data, name: nameOfBytes(data), mipmap }),
  smTextureFree(tex) {
    host.smTextureFree({ tex });
    locks.delete(tex);
    forgetTextures();
  },
  smTextureOpt(potopt = TPOT_NONPOT, filter = TFLT_LINEAR) {
    checkCount("smTextureOpt", "potopt", potopt, TPOT_POT);
    checkCount("smTextureOpt", "filter", filter, TFLT_NEAREST);
    const at = addCommand(Command.textureOptions);
    ints[at] = potopt;
    ints[at + 1] = filter;
  },
  smTextureGetWidth: (tex, original = false) => host.smTextureGetWidth({ tex, original }),
  smTextureGetHeight: (tex, original = false) => host.smTextureGetHeight({ tex, original }),
  smTextureLock,
  smTextureUnlock,
  smTexutreUnlock: smTextureUnlock,
  smTargetCreate: (w, h, ms = 0) => host.smTargetCreate({ w, h, ms }),
  smTargetTexture: (trg) => host.smTargetTexture({ trg }),
  smTargetFree(trg) {
    host.smTargetFree({ trg });
    forgetTextures();
  },
};

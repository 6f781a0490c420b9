import { returns } from "../calls.ts";
import type { SMTEX } from "../handles.ts";

export interface PackedFile {
  readonly path: string;
  readonly size: number;
  readonly crc: number;
}

export interface OpenedPack {
  readonly pack: number;
  /** In byte order of their paths. */
  readonly files: readonly PackedFile[];
}

export const PACK_CALLS = {
  openDtp: returns<OpenedPack | null>()({ path: "string" }),
  /** `depth` counts this pack and those that it came out of. */
  openDtpFromMemory: returns<OpenedPack | null>()({ data: "bytes", name: "string", depth: "number" }),
  closeDtp: returns()({ pack: "number" }),
  /** The index in `files` of a path that is spelt differently from its entry, or -1. */
  findInDtp: returns<number>()({ pack: "number", path: "string" }),
  getFilePtr: returns<Uint8Array | null>()({ pack: "number", path: "string" }),
  /** Gives the draft, which is new if that was 0; or 0 if the file cannot be added. */
  addFile: returns<number>()({ draft: "number", path: "string", realpath: "string" }),
  /** Frees the draft if it succeeds. */
  writeDtp: returns<boolean>()({ draft: "number", path: "string" }),
};

/** A rectangle that is marked on a frame in Aseprite, such as a hit box, measured from the frame's top left. */
export interface smSlice {
  /** The left edge. */
  readonly x: number;
  /** The top edge. */
  readonly y: number;
  /** The width. */
  readonly w: number;
  /** The height. */
  readonly h: number;
  /** Its pivot, from its own top left. */
  readonly pivot?: { readonly x: number; readonly y: number };
  /** The middle of a nine-slice, from its own top left. */
  readonly centre?: { readonly x: number; readonly y: number; readonly w: number; readonly h: number };
  /** The text of its user data. */
  readonly data?: string;
}

/** What Aseprite and TexturePacker can say of a sprite besides its picture. */
export interface smTexMarks {
  /** The point to pass to `setCentre`, from the sprite's top left. */
  readonly pivot?: smSlice["pivot"];
  /** The middle of a nine-slice, from the sprite's top left. */
  readonly centre?: smSlice["centre"];
  /** The slices on this frame, by name. */
  readonly slices?: Readonly<Record<string, smSlice>>;
}

/** A rectangle of one of an .anm's images. */
export interface AnmRegion extends smTexMarks {
  readonly path: string;
  readonly tex: SMTEX;
  readonly rect: { x: number; y: number; w: number; h: number };
}

export interface LoadedAnm {
  readonly textures: readonly SMTEX[];
  readonly sprites: readonly (AnmRegion & { readonly name: string })[];
  readonly animations: readonly {
    readonly name: string;
    readonly mode: number;
    readonly frames: readonly AnmRegion[];
    readonly durations: number[];
  }[];
}

export const AnimationMode = { once: 0, loop: 1, bidi: 2 } as const;

export const ANM_CALLS = {
  loadAnmFromMemory: returns<LoadedAnm | null>()({ data: "bytes", name: "string", layers: "json" }),
  /** For a live edit. The file keeps its textures: `tex` is its first, and `images` has those of an .anm by path. */
  reloadAnm: returns<LoadedAnm | null>()({ name: "string", tex: "number", images: "json" }),
  /** Passes over a texture that has been freed already. */
  freeAnmTexture: returns()({ tex: "number" }),
};

import { returns } from "../calls.ts";
import type { SMTEX, SMTRG } from "../handles.ts";
import type { InputEvent } from "../input.ts";
import type { LivePatch } from "../live.ts";
import type { CopyOptions, Packed } from "../values.ts";

/** Above any side of a screen. */
export const SIDE_RANGE = 2 ** 15;

/** What the host has entered the sandbox for. */
export type Request =
  /** `webGlobals` is false for a run that was recorded before there were timers, `performance` and the like. */
  | { readonly kind: "start"; readonly webGlobals: boolean }
  /** After promise jobs have run. */
  | { readonly kind: "settle" }
  | { readonly kind: "patch"; readonly patch: LivePatch }
  | { readonly kind: "frame"; readonly events: readonly InputEvent[] }
  | { readonly kind: "exports"; readonly name?: string; readonly options: CopyOptions }
  | { readonly kind: "call"; readonly path: readonly string[]; readonly args: Packed };

export const CONTROL_CALLS = {
  takeRequest: returns<Request>()({}),
  answer: returns()({ value: "json" }),
  /** `wantsFrames`: the main loop is running, or a timer is waiting. */
  reportState: returns()({ moduleDone: "boolean", wantsFrames: "boolean", suspended: "boolean" }),
  /** `fatal` is false for an error that only fails the host's request. */
  reportError: returns()({ message: "string", stack: "string", fatal: "boolean" }),
};

export const WINDOW_CALLS = {
  smInit: returns<boolean>()({}),
  smFinale: returns()({}),
  /** For a core made after the last was released: the title, video mode, rate and log file go back to their defaults. */
  resetCore: returns()({}),
  smWinTitle: returns()({ title: "string" }),
  smVidMode: returns()({ width: "number", height: "number", windowed: "boolean" }),
  /** The width times `SIDE_RANGE` plus the height, or 0. A camera asks often, and a number is far quicker than JSON. */
  smGetScreenSize: returns<number>()({}),
  smSetMouseGrab: returns()({ enabled: "boolean" }),
  smSetFPS: returns()({ fps: "number" }),
};

/** "out" is console.log, "err" is smLog and console.error, and "warning" is the console's own voice. */
export type LogStream = "out" | "err" | "warning";

export const LOG_CALLS = {
  print: returns()({ text: "string", isError: "boolean" }),
  warn: returns()({ text: "string" }),
  smLog: returns()({ text: "string" }),
  smLogFile: returns()({ path: "string" }),
};

export const FILE_CALLS = {
  readFile: returns<Uint8Array>()({ path: "string" }),
  writeFile: returns()({ path: "string", data: "bytes" }),
  listFiles: returns<string[]>()({}),
};

export const TEXT_CALLS = {
  encode: returns<Uint8Array>()({ text: "string" }),
  atob: returns<string | null>()({ text: "string" }),
  btoa: returns<string | null>()({ text: "string" }),
  decode: returns<string | null>()({ data: "bytes", encoding: "string", fatal: "boolean", ignoreBOM: "boolean" }),
};

export const SAVE_CALLS = {
  readSave: returns<string | null>()({ key: "string" }),
  writeSave: returns<boolean>()({ key: "string", json: "string" }),
  deleteSave: returns()({ key: "string" }),
  listSaves: returns<string[]>()({}),
};

export const TEXTURE_CALLS = {
  smTextureCreate: returns<SMTEX>()({ w: "number", h: "number" }),
  smTextureLoad: returns<SMTEX>()({ path: "string", mipmap: "boolean" }),
  smTextureLoadFromMemory: returns<SMTEX>()({ data: "bytes", name: "string", mipmap: "boolean" }),
  smTextureFree: returns()({ tex: "number" }),
  smTextureGetWidth: returns<number>()({ tex: "number", original: "boolean" }),
  smTextureGetHeight: returns<number>()({ tex: "number", original: "boolean" }),
  smTextureLock: returns<Uint8Array | null>()({ tex: "number", l: "number", t: "number", w: "number", h: "number" }),
  smTextureUnlock: returns()({ tex: "number", l: "number", t: "number", w: "number", h: "number", data: "bytes" }),
  smTargetCreate: returns<SMTRG>()({ w: "number", h: "number", ms: "number" }),
  smTargetTexture: returns<SMTEX>()({ trg: "number" }),
  smTargetFree: returns()({ trg: "number" }),
  isTexture: returns<boolean>()({ tex: "number" }),
};

export const SCENE_CALLS = {
  smRenderBegin2D: returns<boolean>()({ ztest: "boolean", trg: "number" }),
  smRenderBegin3D: returns<boolean>()({ fov: "number", trg: "number", ztest: "boolean" }),
  smRenderEnd: returns<boolean>()({}),
  /** Vertices as in the command stream; indices are 32-bit. */
  smDrawCustomIndexedVertices: returns()({ vertices: "bytes", indices: "bytes", blend: "number", tex: "number" }),
  smPixelCopy: returns<Uint8Array>()({ x: "number", y: "number", w: "number", h: "number" }),
  smScreenShot: returns()({ path: "string" }),
};

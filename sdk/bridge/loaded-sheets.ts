// What sprite sheets, entities and animations let live editing see of themselves.
import type { SMTEX } from "../protocol/handles.ts";
import type { AnmRegion, LoadedAnm } from "../protocol/tables/pack-calls.ts";

type Sprite = AnmRegion & { name: string };

interface Animation {
  name: string;
  mode: number;
  fc: number;
  frames: Sprite[];
  framedur: number[];
}

export interface LoadedSheet {
  readonly name: string;
  readonly textures: SMTEX[];
  readonly sprites: Map<string, Sprite>;
  readonly animations: Map<string, Animation>;
}

/** Only in a cart that is being edited. A sheet stays until it is closed, as its sprites may outlive its smAnmFile. */
export const loadedSheets = new Set<LoadedSheet>();

/** The method that gives an entity's words of style. */
export const STYLE = Symbol("style");
/** The method that has an animation read its frames again. */
export const REREAD = Symbol("reread");

export function animationOf({ name, mode, frames, durations }: LoadedAnm["animations"][number]): Animation {
  return { name, mode, fc: frames.length, frames: frames.map((frame) => ({ name, ...frame })), framedur: durations };
}

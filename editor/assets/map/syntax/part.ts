// A Tiled file as a tree of records that can be changed. All that is not changed is written back as it was read.

import { numberOf } from "../../../../runner/formats/documents/fields.ts";
import type { Point } from "../../geometry.ts";

export type Value = string | number | boolean | readonly number[] | readonly Point[];
export type Values = Readonly<Record<string, Value | undefined>>;

export type ListName =
  | "layers"
  | "chunks"
  | "objects"
  | "properties"
  | "tilesets"
  | "tiles"
  | "animation"
  | "terrains"
  | "wangsets"
  | "colors"
  | "wangtiles";

/** A map, a layer, an object or the like. Keys and lists have the names of Tiled's JSON, in XML too. */
export interface Part {
  /** In XML, numbers and flags are text. */
  get(key: string): unknown;
  /** Undefined removes the key. */
  set(key: string, value: Value | undefined): void;
  child(name: "text" | "transformations"): Part | undefined;
  list(name: ListName): Part[];
  /** These put a part at the end unless they are given an index. */
  add(name: ListName, values: Values, index?: number): Part;
  insert(name: ListName, part: Part, index?: number): void;
  remove(name: ListName, part: Part): void;
  copy(): Part;
  /** The cells of a layer or a chunk, as CSV, base64 or XML. A JSON array counts as CSV. */
  readCells(): string | undefined;
  writeCells(text: string | undefined, encoding: string): void;
}

export const MIXED_SYNTAX = "Objects cannot be pasted between an XML map and a JSON map";

export function numberIn(part: Part, key: string, fallback = 0): number {
  const value = numberOf(part.get(key));
  return Number.isFinite(value) ? value : fallback;
}

export function textIn(part: Part, key: string): string {
  const value = part.get(key);
  return value === undefined || value === null ? "" : String(value);
}

export function flagIn(part: Part, key: string, fallback = false): boolean {
  const text = textIn(part, key);
  return text === "" ? fallback : text === "1" || text === "true";
}

export function setAll(part: Part, values: Values): void {
  for (const [key, value] of Object.entries(values)) part.set(key, value);
}

/** The spaces that start the last line of some white space, if that has a line end. */
export function indentOf(space: string): string | undefined {
  const at = space.lastIndexOf("\n");
  return at >= 0 && space.slice(at).trim() === "" ? space.slice(at + 1) : undefined;
}

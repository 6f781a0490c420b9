// The values of custom properties that both editors write alike.

import type { smMapValue } from "../../../sdk/protocol/map-types.ts";
import { FileError } from "../../base/errors.ts";
import { type Fields, isRecord } from "../documents/fields.ts";
import { resolveLink } from "../documents/linked-files.ts";

export const MAX_DEPTH = 32;

/** A file's path in the cart. One that leads elsewhere is left as it is, as the map itself does not need the file. */
export function pathOrLink(user: string, link: string): string {
  try {
    return link && resolveLink(user, link);
  } catch (error) {
    if (error instanceof FileError) return link;
    throw error;
  }
}

/** JSON that carries no types of its own. */
export function plainValue(owner: Fields, value: unknown, depth = 0): smMapValue {
  if (depth > MAX_DEPTH) throw owner.error(`a value nests more than ${MAX_DEPTH} deep`);
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") return value;
  if (Array.isArray(value)) return value.map((item) => plainValue(owner, item, depth + 1));
  if (!isRecord(value)) return null;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainValue(owner, item, depth + 1)]));
}

/** "#RRGGBB" or "#AARRGGBB", with or without the "#", as 0xAARRGGBB. */
export function colourOf(fields: Fields, key: string, fallback: number): number {
  const text = fields.text(key, "").replace("#", "");
  if (text === "") return fallback;
  if (!/^([\da-f]{2}){3,4}$/i.test(text)) throw fields.wrong(key, "a colour such as #RRGGBB");
  return Number.parseInt(text.padStart(8, "f"), 16);
}

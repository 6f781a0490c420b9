// Edits that the state already in a game does not fit, though each part of them can be patched in.
import type { Fault } from "../console/fault.ts";
import type { CartFunction } from "./functions.ts";
import type { Outline } from "./outline.ts";

function fieldsSetBy({ ownText }: CartFunction): string[] {
  return ownText.match(/(?<=\bthis\.)[\w$]+(?= = )/g) ?? [];
}

/** A field that an edited constructor now sets, and that the instances it made earlier lack. */
export function fieldGainedBy(old: CartFunction, next: CartFunction): string | undefined {
  if (!next.label.endsWith(".constructor")) return undefined;
  const before = fieldsSetBy(old);
  return fieldsSetBy(next).find((field) => !before.includes(field));
}

/**
 * A variable or field on the line of a fault that the cart did not have when it started, and that its code now sets.
 * That code may have had its turn before the edit. A misspelt name is never set, so a typo is not taken for this.
 */
export function lateStateIn({ message, sourceLine }: Fault, first: Outline, now: Outline): string | undefined {
  if (!message.startsWith("TypeError")) return undefined;
  const isLate = (name: string): boolean =>
    (now.reassigned.has(name) && !first.declarations.has(name)) || (now.fields.has(name) && !first.fields.has(name));
  return sourceLine.match(/[\w$]+/g)?.find(isLate);
}

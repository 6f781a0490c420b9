// Edits that the state already in a game does not fit, though each part of them can be patched in.
import type { CartFunction } from "./functions.ts";
import { functionAround, type Outline } from "./outline.ts";

/** The keys of each kind of object that a function makes: its literals, and for a constructor, `this`. */
function shapesMadeBy(maker: CartFunction, outline: Outline): (readonly string[])[] {
  const isOwn = (start: number): boolean =>
    start > maker.start && start < maker.end && functionAround(outline, start) === maker;
  const literals = outline.fields.literals.filter(({ start }) => isOwn(start)).map(({ keys }) => keys);
  const ofThis = outline.fields.setOnThis.filter(({ start }) => isOwn(start)).map(({ name }) => name);
  return maker.label.endsWith(".constructor") ? [["this", ...ofThis], ...literals] : literals;
}

/** The fields that an edited function now gives its objects, and that those it made earlier lack. */
export function fieldsGainedBy(old: CartFunction, before: Outline, next: CartFunction, after: Outline): string[] {
  const [olds, news] = [shapesMadeBy(old, before), shapesMadeBy(next, after)];
  const notIn = (others: typeof olds) => (keys: readonly string[]) =>
    !others.some((other) => other.join() === keys.join());
  const [gone, come] = [olds.filter(notIn(news)), news.filter(notIn(olds))];
  return come.flatMap((keys, nth) => {
    const former =
      gone.length === come.length ? gone[nth] : gone.find((other) => other.some((key) => keys.includes(key)));
    return former ? keys.filter((key) => !former.includes(key)) : [];
  });
}

/** A member of an enum whose value has changed, so that the values stored in the game now mean something else. */
export function renumberedMember(before: Outline, after: Outline): string | undefined {
  const [olds, news] = [before, after].map(
    ({ enumMembers }) => new Map(enumMembers.map(({ name, value }) => [`${name} = ${value}`, name])),
  );
  const gone = new Set([...olds].flatMap(([whole, name]) => (news.has(whole) ? [] : [name])));
  return [...news].find(([whole, name]) => !olds.has(whole) && gone.has(name))?.[1];
}

/**
 * A variable or field on the line of a fault that the cart did not have when it started, and that its code now sets.
 * That code may have had its turn before the edit. A misspelt name is never set, so a typo is not taken for this.
 */
export function lateStateIn(
  { message, sourceLine }: { readonly message: string; readonly sourceLine: string },
  first: Outline,
  now: Outline,
): string | undefined {
  if (!message.startsWith("TypeError")) return undefined;
  const isLate = (name: string): boolean =>
    (now.reassigned.has(name) && !first.declarations.has(name)) ||
    (now.fields.set.has(name) && !first.fields.set.has(name));
  return sourceLine.match(/[\w$]+/g)?.find(isLate);
}

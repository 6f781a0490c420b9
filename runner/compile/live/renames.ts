import type { Declaration, Outline } from "./outline.ts";

export interface Rename {
  readonly from: string;
  readonly to: string;
}

/** The old and the new name, if all that an edit does is to change one name wherever it stands, as F2 does. */
export function findRename(before: Outline, after: Outline): Rename | undefined {
  const [olds, news] = [before, after].map(({ program }) => program.code.split(/([\w$]+)/));
  const first = olds.findIndex((token, at) => token !== news[at]);
  if (first < 0 || olds.length !== news.length) return undefined;
  const [from, to] = [olds[first], news[first]];
  const isAll = olds.every((token, at) => token === news[at] || (token === from && news[at] === to));
  return isAll && before.declarations.has(from) && !after.declarations.has(from) ? { from, to } : undefined;
}

/** Something that holds state and has left the code, which a new declaration may be under another name or in another file. */
export function likelyFormerSelf(
  next: Declaration,
  declared: ReadonlyMap<string, Declaration>,
  after: Outline,
): Declaration | undefined {
  return [...declared.values()].find(
    (old) =>
      (old.kind === "class" || (old.kind === "variable" && old.holdsState)) &&
      old.kind === next.kind &&
      old.shape === next.shape &&
      (old.name === next.name || !after.declarations.has(old.name)),
  );
}

/** A variable goes on holding state when the code that set it is edited away, until a rename takes that state over. */
export function declaredAfter(
  declared: ReadonlyMap<string, Declaration>,
  after: Outline,
  rename: Rename | undefined,
): Map<string, Declaration> {
  const all = new Map([...declared, ...after.declarations]);
  for (const [name, now] of all) {
    const old = declared.get(name);
    if (now.kind !== "variable" || old?.kind !== "variable") continue;
    all.set(name, { ...now, holdsState: name !== rename?.from && (now.holdsState || old.holdsState) });
  }
  return all;
}

import type { CartFunction } from "./functions.ts";

function byLabel(functions: readonly CartFunction[]): Map<string, CartFunction[]> {
  const groups = new Map<string, CartFunction[]>();
  for (const each of functions) groups.set(each.label, [...(groups.get(each.label) ?? []), each]);
  return groups;
}

/** Siblings with one label: equal ones pair first, and the rest in order, but only if none was added or removed. */
function pairUp(before: readonly CartFunction[], after: readonly CartFunction[]): [CartFunction, CartFunction][] {
  const pairs: [CartFunction, CartFunction][] = [];
  const unpaired = [...after];
  const changed: CartFunction[] = [];
  for (const old of before) {
    const twin = unpaired.findIndex((next) => next.text === old.text);
    if (twin < 0) changed.push(old);
    else pairs.push([old, unpaired.splice(twin, 1)[0]]);
  }
  if (changed.length === unpaired.length)
    for (const [index, old] of changed.entries()) pairs.push([old, unpaired[index]]);
  return pairs;
}

/** What each function has become after an edit. One that is gone, or cannot be told for sure, is left out. */
export function matchFunctions(
  before: readonly CartFunction[],
  after: readonly CartFunction[],
  successors = new Map<CartFunction, CartFunction>(),
): Map<CartFunction, CartFunction> {
  const candidates = byLabel(after);
  for (const [label, group] of byLabel(before)) {
    for (const [old, next] of pairUp(group, candidates.get(label) ?? [])) {
      successors.set(old, next);
      matchFunctions(old.children, next.children, successors);
    }
  }
  return successors;
}

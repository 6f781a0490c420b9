/** An edit to a value that play has already changed. */
export class PatchConflict extends Error {
  override name = "PatchConflict";
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Functions of one name count as equal, as they are patched where they are. */
function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a === "function" && typeof b === "function") return a.name === b.name;
  if (!isObject(a) || !isObject(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && isEqual(a[key], b[key]));
}

/**
 * A three-way merge: carries what the author changed between `before` and `after` into the live value, in place, and
 * keeps what play has changed. Where both changed one thing, play wins if `mayStay`; otherwise this throws.
 */
export function mergeEdit(path: string, live: unknown, before: unknown, after: unknown, mayStay: boolean): unknown {
  if (Object.is(live, before)) return after;
  if (isEqual(before, after)) return live;
  if (isObject(live) && isObject(before) && isObject(after) && Array.isArray(before) === Array.isArray(after)) {
    const fits = !Array.isArray(before) || live.length === before.length;
    if (fits && !losesTrack(live, before, after)) return mergeFields(path, live, before, after, mayStay);
  } else if (isEqual(live, before)) return after;
  if (mayStay) return live;
  throw new PatchConflict(`the game has changed ${path} since it started`);
}

type Fields = Record<string, unknown>;

/** Whether something that play has changed may have moved: to another row, or to a field of another name. */
function losesTrack(live: Fields, before: Fields, after: Fields): boolean {
  const [oldKeys, newKeys] = [Object.keys(before), Object.keys(after)];
  const played = oldKeys.filter((key) => !isEqual(live[key], before[key]));
  if (!Array.isArray(before)) return played.some((key) => !(key in after)) && newKeys.some((key) => !(key in before));
  return oldKeys.length !== newKeys.length && played.some((key) => !isEqual(before[Number(key)], after[key]));
}

function mergeFields(path: string, live: Fields, before: Fields, after: Fields, mayStay: boolean): Fields {
  for (const key of Object.keys(before)) if (!(key in after)) delete live[key];
  for (const key of Object.keys(after))
    live[key] = mergeEdit(`${path}.${key}`, live[key], before[key], after[key], mayStay);
  if (Array.isArray(after)) live.length = after.length;
  return live;
}

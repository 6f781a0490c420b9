// A cart's top-level values. The host numbers each, and each computed part of one, such as a call that loads a sound.
import { askForReplay, remark } from "./host.ts";
import { Merge } from "./merge.ts";
import { isData, isUntouched, remember, starts } from "./starts.ts";

/** By number. A plain array, as references in it must follow an object that is replaced. */
const firsts: unknown[] = [];
const rows: Record<string, unknown> = Object.create(null);

export function begin(id: number, value: unknown): unknown {
  remember(value, id);
  firsts[id] = value;
  return value;
}

/** Keeps a computed part, so that an edit beside it need not compute it again. */
export function keep(id: number, value: unknown): unknown {
  firsts[id] = value;
  return value;
}

export function kept(id: number): unknown {
  return firsts[id];
}

/** For `TABLE[2]`: with `stays`, what was made from that row keeps it, wherever the row now stands. */
export function row(key: string, value: unknown, stays: boolean): unknown {
  if (!stays || !isData(rows[key])) rows[key] = value;
  return rows[key];
}

/** Whether a part would be computed from the same inputs as in a fresh run. Each is a value's number, itself and a path. */
export function mayRecompute(
  id: number,
  inputs: readonly [number, unknown, unknown[]][],
  isEdited: boolean,
  name: string,
): boolean {
  if (inputs.every(([input, live, path]) => isUntouched(live, firsts[input], path))) return true;
  const old = firsts[id];
  const isInPlay = isData(old) && (starts.get(old)?.kind === "opaque" || !isUntouched(old, old));
  if (isEdited || !isInPlay) askForReplay(`${name} is made from something that has changed since the game started`);
  return false;
}

export function update(id: number, live: unknown, next: unknown, name: string, isEdited: boolean): unknown {
  const merge = new Merge();
  const merged = merge.cell({ live, start: firsts[id] }, next, id, name);
  firsts[id] = merged.start;
  merge.finish();
  if (isEdited && merge.overruled.length > 0) remark(`${merge.overruled[0]} keeps the value that play gave it.`);
  return merged.live;
}

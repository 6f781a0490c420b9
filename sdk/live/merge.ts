// A three-way merge. What the author changed between a value's start and its next version goes into the live value,
// in place, so that all which refers to a row still does. Where play has changed the same thing, play wins.
import { alignRows } from "../protocol/row-alignment.ts";
import { get, has, itemsOf, keysOf, kindOf, putInOrder, remove, set, setItems } from "./containers.ts";
import { identityOf, takeOver } from "./functions.ts";
import { askForReplay, collectGarbage, heap, heirsOf, isObject } from "./host.ts";
import { describe, rowsOf } from "./rows.ts";
import { areSameKind, assumeStart, isData, patches, type Removed, remember, type Start, starts } from "./starts.ts";

/** A variable, field or item: what it holds now, and what it started with. */
export interface Cell {
  readonly live: unknown;
  readonly start: unknown;
}

const MAX_REMOVED = 64;
/** Each takes a search of the heap. */
const MAX_DOUBTS = 32;
const doubts: { id: number | undefined; prototype: object; table: Start; path: string }[] = [];

/** A row whose successor is unsure matters only if the game still holds it. Call this when a patch has ended. */
export function reportDoubts(): void {
  if (doubts.length > 0) collectGarbage();
  for (const { id, prototype, table, path } of doubts.splice(0)) {
    const held = heirsOf(prototype, true).find((each) => starts.get(each)?.id === id);
    if (!held) continue;
    bury(table, [{ start: held, live: held }]);
    askForReplay(`it is not clear which row of ${path} is which, so what holds an old row keeps it`);
  }
}

function bury(start: Start, removed: readonly Removed[]): void {
  start.removed = [...removed, ...start.removed].slice(0, MAX_REMOVED);
}

function thawed(frozen: object): object {
  if (Array.isArray(frozen)) return frozen.slice();
  return frozen instanceof Map || frozen instanceof Set
    ? frozen
    : Object.assign(Object.create(Object.getPrototypeOf(frozen)), frozen);
}

function startsWith(list: readonly unknown[], prefix: readonly unknown[]): boolean {
  return list.length >= prefix.length && prefix.every((item, at) => Object.is(item, list[at]));
}

export class Merge {
  /** The paths of edited start values that play had changed. */
  readonly overruled: string[] = [];
  /** Objects that others stand in for from now on. */
  private readonly successors = new Map<object, object>();

  cell({ live, start }: Cell, edited: unknown, owner: number, path: string): Cell {
    const next = (isData(edited) && this.successors.get(edited)) || edited;
    if (Object.is(start, next)) return { live, start };
    const isNew = isData(next) && !starts.has(next);
    const known = isData(start) ? starts.get(start) : undefined;
    const isRemade = isNew && isData(start) && known?.owner === owner && areSameKind(start, next);
    if (isRemade && known.kind !== "opaque") return this.object({ live, start }, start, next, owner, path);
    if (isObject(start) && isObject(next) && identityOf(start) && identityOf(start) === identityOf(next)) {
      const kept = takeOver(start, next);
      return { live: live === start ? kept : live, start: kept };
    }
    remember(next, owner);
    if (isRemade) this.successors.set(start, next);
    if (Object.is(live, start) || Object.is(live, next)) return { live: next, start: next };
    this.overruled.push(path);
    return { live, start: next };
  }

  /** Points all that holds an object which has been merged away, or replaced, at the one that stands for it. */
  finish(): void {
    if (this.successors.size > 0) heap().replaceReferences([...this.successors.keys()], [...this.successors.values()]);
    this.successors.clear();
  }

  private object({ live }: Cell, first: object, next: object, owner: number, path: string): Cell {
    // Play may have put a copy in its place, as `game = newGame()` does.
    const isCopy = isData(live) && !starts.has(live) && areSameKind(live, first) && kindOf(live) === "fields";
    const known = starts.get(first);
    if (isCopy && known) {
      const model = Object.create(Object.getPrototypeOf(first));
      if (!(first instanceof Map)) {
        for (const [at, key] of known.keys.entries()) set(model, key, known.values[at]);
        assumeStart(live, model, owner);
        return this.object({ live, start: live }, live, next, owner, path);
      }
    }
    const target = Object.isExtensible(first) ? first : thawed(first);
    if (!known) return { live, start: first };
    if (target !== first) this.successors.set(first, target);
    starts.set(target, known);
    this.successors.set(next, target);
    known.mergedAt = patches.count;
    if (known.kind === "list") this.list(target, known, itemsOf(next), path);
    else this.fields(target, known, next, path);
    if (!Object.isExtensible(next)) (Object.isFrozen(next) ? Object.freeze : Object.seal)(target);
    return { live: live === first ? target : live, start: target };
  }

  private fields(live: object, start: Start, next: object, path: string): void {
    const keys = keysOf(next);
    const olds = new Map(start.keys.map((key, at) => [key, { live: get(live, key), start: start.values[at] }]));
    const gone = new Set(start.keys.filter((key) => !has(next, key)));
    const values = keys.map((key, at) => {
      const value = get(next, key);
      let cell: Cell | undefined = olds.get(key);
      const former = start.keys[at];
      if (!cell && gone.has(former) && describe(start.values[at], 2, false) === describe(value, 2, false)) {
        cell = { live: has(live, former) ? get(live, former) : get(live, key), start: start.values[at] };
        gone.delete(former);
        remove(live, former);
      }
      cell ??= start.removed.find((each) => each.key === key);
      if (!cell) {
        remember(value, start.id);
        // The class knows only a parameter's default, and this value was made with the argument.
        if (!has(live, key) || patches.added.get(live)?.has(key)) set(live, key, value);
        return value;
      }
      const merged = this.cell(cell, value, start.id, `${path}.${String(key)}`);
      if (!olds.has(key) || !Object.is(merged.live, cell.live)) set(live, key, merged.live);
      return merged.start;
    });
    start.removed = start.removed.filter(({ key }) => !has(next, key));
    bury(
      start,
      [...olds].flatMap(([key, cell]) => (gone.has(key) && has(live, key) ? { key, ...cell } : [])),
    );
    for (const key of gone) remove(live, key);
    if (!startsWith(keys, start.keys)) putInOrder(live, keys);
    for (const [key, described] of Object.entries(Object.getOwnPropertyDescriptors(next)))
      if (!("value" in described)) Reflect.defineProperty(live, key, described);
    Object.assign(start, { keys, values });
  }

  private list(live: object, start: Start, news: readonly unknown[], path: string): void {
    const [olds, items] = [start.values, itemsOf(live)];
    if (olds.length === news.length && startsWith(news, olds)) return;
    const isPlain = !olds.some(isObject) && !news.some(isObject);
    const gone = start.removed.map((each) => each.start);
    // Aligning is slow for a long list, such as a grid that has been made larger.
    const differsAtEnd = startsWith(news, olds) || startsWith(olds, news);
    const byPlace = isPlain && (olds.length === news.length || differsAtEnd || startsWith(items, olds));
    const { sources, unsure } = byPlace
      ? { sources: [...news.keys()], unsure: [] }
      : alignRows(...rowsOf(olds, gone, news));
    const all = byPlace ? olds : [...olds, ...gone];
    const inPlace = items.length === olds.length && olds.every((item, at) => !isObject(item) || item === items[at]);
    const cells = news.map((item, at): Cell => {
      const from = sources[at] ?? all.length;
      if (from >= all.length) remember(item, start.id);
      if (from >= all.length) return { live: item, start: item };
      return this.cell(
        { live: (inPlace && from < olds.length ? items : all)[from], start: all[from] },
        item,
        start.id,
        `${path}[${at}]`,
      );
    });
    const values = cells.map((cell) => cell.start);
    if (inPlace)
      setItems(
        live,
        cells.map((cell) => cell.live),
      );
    else if (startsWith(items, olds)) setItems(live, [...values, ...items.slice(olds.length)]);
    else this.editPlayedList(live, olds, sources, values, path);
    const continued = new Set(sources);
    start.values = values;
    start.removed = start.removed.filter((_, at) => !continued.has(olds.length + at));
    for (const [at, row] of olds.entries()) {
      if (continued.has(at) || !isData(row) || starts.get(row)?.owner !== start.id) continue;
      if (unsure.includes(at) && doubts.length < MAX_DOUBTS)
        doubts.push({ id: starts.get(row)?.id, prototype: Object.getPrototypeOf(row), table: start, path });
      else bury(start, [{ start: row, live: row }]);
    }
  }

  /** Play has sorted the list or taken from it. Deleted rows go, and each new one follows the row that it is written after. */
  private editPlayedList(
    live: object,
    olds: readonly unknown[],
    sources: readonly (number | undefined)[],
    values: readonly unknown[],
    path: string,
  ): void {
    if (!values.every(isObject)) {
      this.overruled.push(path);
      return;
    }
    const items = itemsOf(live).flatMap((item) => {
      const from = olds.indexOf(item);
      return from < 0 ? [item] : sources.includes(from) ? [values[sources.indexOf(from)]] : [];
    });
    for (const [at, value] of values.entries()) {
      if ((sources[at] ?? olds.length) < olds.length) continue;
      items.splice(at === 0 ? 0 : items.indexOf(values[at - 1]) + 1 || items.length, 0, value);
    }
    setItems(live, items);
  }
}

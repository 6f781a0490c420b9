// Describes the items of a list by their start values, for telling which is which after an edit.
import { NAMING_KEYS, type Row } from "../protocol/row-alignment.ts";
import { kindOf } from "./containers.ts";
import { identityOf } from "./functions.ts";
import { contentsOf, isData, type Start, starts } from "./starts.ts";

const DEPTH = 3;

function partsOf(object: object): Pick<Start, "keys" | "values"> {
  return starts.get(object) ?? contentsOf(object, kindOf(object));
}

function describeParts(object: object, depth: number, tellsFunctions: boolean): string[] {
  const { keys, values } = partsOf(object);
  return values.map((value, at) => `${String(keys[at] ?? at)}=${describe(value, depth - 1, tellsFunctions)}`);
}

export function describe(value: unknown, depth = DEPTH, tellsFunctions = true): string {
  if (typeof value === "function") return tellsFunctions ? `function ${identityOf(value)}` : "function";
  if (!isData(value)) return typeof value === "string" ? `"${value}` : String(value);
  return depth > 0 ? `{${describeParts(value, depth, tellsFunctions).sort().join()}}` : "{}";
}

/** The field that holds another text in each row: one of the usual names, or else the first such. */
function namingKey(lists: readonly (readonly unknown[])[]): unknown {
  const tables = lists.map((list) => list.filter(isData).map(partsOf));
  const [sample] = tables.flat();
  const keys = sample?.values.map((_, at) => sample.keys[at] ?? at) ?? [];
  const tellsApart = (key: unknown): boolean =>
    tables.every((rows) => {
      const names = rows.map((row) => fieldOf(row, key)).filter((name) => typeof name === "string");
      return (
        names.length >= Math.min(rows.length, 1) &&
        new Set(names).size > Math.max(names.length - 2, names.length / 2) - Number(names.length === 0)
      );
    });
  return [...NAMING_KEYS.filter((key) => keys.includes(key)), ...keys].find(tellsApart);
}

function fieldOf({ keys, values }: Pick<Start, "keys" | "values">, key: unknown): unknown {
  return values[keys.length === 0 ? Number(key) : keys.indexOf(key)];
}

/** The old items, then those that earlier edits removed; and the new items. */
export function rowsOf(olds: readonly unknown[], gone: readonly unknown[], news: readonly unknown[]): [Row[], Row[]] {
  const key = namingKey([olds, news]);
  const [oldSet, newSet] = [new Set([...olds, ...gone]), new Set(news)];
  function rowOf(item: unknown, isGone: boolean): Row {
    if (!isData(item)) return { exact: describe(item), parts: [], isGone };
    const known = starts.get(item);
    if (known && oldSet.has(item) && newSet.has(item)) return { exact: `#${known.id}`, parts: [], isGone };
    const name = key === undefined ? undefined : fieldOf(partsOf(item), key);
    const parts = describeParts(item, DEPTH, true);
    const row = { exact: parts.toSorted().join(), parts, age: known?.age, isGone };
    return typeof name === "string"
      ? { ...row, name, parts: parts.filter((part) => !part.startsWith(`${String(key)}=`)) }
      : row;
  }
  return [
    [...olds.map((item) => rowOf(item, false)), ...gone.map((item) => rowOf(item, true))],
    news.map((item) => rowOf(item, false)),
  ];
}

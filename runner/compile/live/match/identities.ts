// An identity is a number that a function keeps through all its versions.
import { alignRows, type Row } from "../../../../sdk/protocol/row-alignment.ts";
import type { CartFunction, Setting } from "../outline/types.ts";
import type { Wording } from "./wording.ts";

/** A function as it was last seen, which is enough to know it again. */
export interface KnownFunction {
  readonly identity: number;
  readonly label: string;
  readonly text: string;
  readonly row: Row;
  readonly isRow: boolean;
  readonly children: readonly KnownFunction[];
}

export interface Identities {
  readonly current: ReadonlyMap<CartFunction, number>;
  /** The functions inside no other, with those that edits have removed. */
  readonly known: readonly KnownFunction[];
  /** Removed by this edit, unless they have become one of the new ones. */
  readonly unsure: ReadonlySet<number>;
}

const MAX_GONE = 200;

/** A piece of code as a row of a list: told by what stands around it, or else by its own statements. */
export function rowOf(wording: Wording, text: string, setting: Setting | undefined): Row {
  const neighbours = setting?.neighbours.map((each) => wording.text(each)) ?? [];
  const parts =
    setting?.isRow && (neighbours.length > 0 || setting.name !== undefined)
      ? [...neighbours, text]
      : [...neighbours, ...text.split(/[;{}]/).filter(Boolean)];
  return { exact: [setting?.name, text, ...neighbours].join("\n"), name: setting?.name, parts };
}

export function labelOf(wording: Wording, { label }: CartFunction): string {
  const steps = label.map((step) => (typeof step === "string" ? step : wording.text(step)));
  return steps
    .join(".")
    .replaceAll(".()", "()")
    .replace(/\b(static|get|set)\./g, "$1 ");
}

export function matchFunctions(
  before: readonly KnownFunction[],
  wording: Wording,
  nextNumber: () => number,
): Identities {
  const current = new Map<CartFunction, number>();
  const unsure = new Set<number>();

  function matchSiblings(olds: readonly KnownFunction[], functions: readonly CartFunction[]): KnownFunction[] {
    const news = functions.map((each) => {
      const text = wording.text(each);
      return {
        each,
        label: labelOf(wording, each),
        text,
        row: rowOf(wording, text, each.setting),
        isRow: !!each.setting?.isRow,
      };
    });
    const sources = new Map<(typeof news)[number], KnownFunction>();
    for (const label of new Set(news.map((each) => each.label))) {
      const [group, nexts] = [olds.filter((old) => old.label === label), news.filter((next) => next.label === label)];
      const present = group.filter(({ row }) => !row.isGone);
      const [sole] = present.length > 0 ? [present] : [group];
      const isOnlyOne =
        sole.length === 1 &&
        nexts.length === 1 &&
        !(sole[0].isRow && nexts[0].isRow) &&
        (sole[0].row.name === nexts[0].row.name || sole[0].text === nexts[0].text);
      if (isOnlyOne) {
        sources.set(nexts[0], sole[0]);
        continue;
      }
      const alignment = alignRows(
        group.map(({ row }) => row),
        nexts.map(({ row }) => row),
      );
      for (const [at, from] of alignment.sources.entries()) if (from !== undefined) sources.set(nexts[at], group[from]);
      for (const at of alignment.unsure) unsure.add(group[at].identity);
    }
    const taken = new Set(sources.values());
    const known = news.map((next): KnownFunction => {
      // A closure is still itself under another name. A table's rows are not, as they may well have equal functions.
      const twins =
        next.each.home === "other" && !next.isRow
          ? olds.filter((old) => !taken.has(old) && !old.isRow && !old.row.isGone && old.text === next.text)
          : [];
      const old = sources.get(next) ?? (twins.length === 1 ? twins[0] : undefined);
      if (old) taken.add(old);
      const identity = old?.identity ?? nextNumber();
      current.set(next.each, identity);
      const { label, text, row, isRow } = next;
      return {
        identity,
        label,
        text,
        isRow,
        row: { ...row, age: identity },
        children: matchSiblings(old?.children ?? [], next.each.children),
      };
    });
    const gone = olds.filter((old) => !taken.has(old)).slice(0, MAX_GONE);
    return [...known, ...gone.map((old) => ({ ...old, row: { ...old.row, isGone: true } }))];
  }

  return { current, unsure, known: matchSiblings(before, wording.outline.roots) };
}

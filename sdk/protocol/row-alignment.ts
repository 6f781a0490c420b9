// Tells which row of an edited list each old row has become. The sandbox uses it on values, and the host on code.

export interface Row {
  /** The same for rows that are equal. */
  readonly exact: string;
  readonly name?: string;
  /** Its fields other than the name, each as text. */
  readonly parts: readonly string[];
  /** Higher for a row that a later edit added. */
  readonly age?: number;
  /** An earlier edit removed it, so it can only come back as it was or under its name. */
  readonly isGone?: boolean;
}

export interface Alignment {
  /** For each new row, the old one that it continues. */
  readonly sources: readonly (number | undefined)[];
  /** Old rows without a successor that may in truth have one. */
  readonly unsure: readonly number[];
}

/** The fields that name a row, best first. */
export const NAMING_KEYS: readonly string[] = ["id", "name", "key", "title", "label", "kind", "type"];

const MAX_COMPARISONS = 10_000;
const ALIKE = 0.5;
/** A row this small may be rewritten whole and still be the same row. */
const FEW_PARTS = 2;

function groups(indices: readonly number[], keyOf: (index: number) => string | undefined): Map<string, number[]> {
  const found = new Map<string, number[]>();
  for (const index of indices) {
    const key = keyOf(index);
    if (key !== undefined && !found.get(key)?.push(index)) found.set(key, [index]);
  }
  return found;
}

function likeness(a: Row, b: Row): number {
  const size = Math.max(a.parts.length, b.parts.length);
  return size === 0 ? 1 : a.parts.filter((part) => b.parts.includes(part)).length / size;
}

function soleBest(candidates: readonly number[], score: (index: number) => number): number | undefined {
  const scores = candidates.map(score);
  const best = Math.max(...scores);
  return best >= ALIKE && scores.indexOf(best) === scores.lastIndexOf(best)
    ? candidates[scores.indexOf(best)]
    : undefined;
}

class Aligner {
  readonly sources: (number | undefined)[];
  readonly unsure: number[] = [];
  private readonly successors: (number | undefined)[];

  constructor(
    private readonly before: readonly Row[],
    private readonly after: readonly Row[],
  ) {
    this.sources = after.map(() => undefined);
    this.successors = before.map(() => undefined);
    this.pairEqual(this.withoutYoungCopies());
    this.pairNamed(this.olds());
    this.pairEqual(this.olds(true));
    this.pairNamed(this.olds(true));
    this.pairAlike();
    this.pairInGaps();
  }

  private olds(isGone = false): number[] {
    return [...this.before.keys()].filter(
      (at) => this.successors[at] === undefined && !!this.before[at].isGone === isGone,
    );
  }

  private news(): number[] {
    return [...this.after.keys()].filter((at) => this.sources[at] === undefined);
  }

  private pair(old: number, next: number): void {
    this.sources[next] = old;
    this.successors[old] = next;
  }

  /** When a row was duplicated and one of the two is then edited, the original is the one that stayed as it was. */
  private withoutYoungCopies(): number[] {
    const wanted = groups(this.news(), (at) => this.after[at].exact);
    const ageOf = (at: number): number => this.before[at].age ?? 0;
    const kept = [...groups(this.olds(), (at) => this.before[at].exact)].flatMap(([exact, twins]) => {
      const lastAge = twins.map(ageOf).sort((a, b) => a - b)[(wanted.get(exact)?.length ?? 0) - 1];
      return lastAge === undefined ? twins : twins.filter((at) => ageOf(at) <= lastAge);
    });
    return kept.sort((a, b) => a - b);
  }

  /** Both ends go first, so that equal rows keep their places around an edit. */
  private pairEqual(olds: number[]): void {
    const news = this.news();
    const isEqual = (old: number, next: number): boolean => this.before[old].exact === this.after[next].exact;
    let [first, lastOld, lastNew] = [0, olds.length - 1, news.length - 1];
    for (; first <= Math.min(lastOld, lastNew) && isEqual(olds[first], news[first]); first++)
      this.pair(olds[first], news[first]);
    while (first <= Math.min(lastOld, lastNew) && isEqual(olds[lastOld], news[lastNew]))
      this.pair(olds[lastOld--], news[lastNew--]);
    const waiting = groups(olds.slice(first, lastOld + 1), (at) => this.before[at].exact);
    for (const next of news.slice(first, lastNew + 1)) {
      const old = waiting.get(this.after[next].exact)?.shift();
      if (old !== undefined) this.pair(old, next);
    }
  }

  private pairNamed(olds: readonly number[]): void {
    const named = groups(this.news(), (at) => this.after[at].name);
    for (const [name, group] of groups(olds, (at) => this.before[at].name)) {
      const others = named.get(name);
      if (group.length === 1 && others?.length === 1) this.pair(group[0], others[0]);
    }
  }

  private haveOtherNames(old: number, next: number): boolean {
    const [a, b] = [this.before[old].name, this.after[next].name];
    return a !== undefined && b !== undefined && a !== b;
  }

  private pairAlike(): void {
    const [olds, news] = [this.olds(), this.news()];
    if (olds.length * news.length > MAX_COMPARISONS) return;
    const score = (old: number, next: number): number =>
      this.haveOtherNames(old, next) || this.before[old].parts.length === 0
        ? 0
        : likeness(this.before[old], this.after[next]);
    for (const old of olds) {
      const next = soleBest(news, (each) => score(old, each));
      if (next !== undefined && soleBest(olds, (each) => score(each, next)) === old) this.pair(old, next);
    }
  }

  /** What is left pairs by place, where as many rows stand after the same neighbour as before. */
  private pairInGaps(): void {
    const gapsOf = (list: readonly (number | undefined)[], anchorAt: (at: number) => number | undefined): string[] => {
      let anchor = -1;
      return list.map((_, at) => {
        anchor = anchorAt(at) ?? anchor;
        return String(anchor);
      });
    };
    const [oldGaps, newGaps] = [
      gapsOf(this.successors, (at) => (this.successors[at] === undefined ? undefined : at)),
      gapsOf(this.sources, (at) => this.sources[at]),
    ];
    const arrivals = groups(this.news(), (at) => newGaps[at]);
    for (const [gap, olds] of groups(this.olds(), (at) => oldGaps[at])) {
      const news = arrivals.get(gap) ?? [];
      if (olds.length !== news.length) continue;
      for (const [nth, old] of olds.entries()) if (this.mayReplace(old, news[nth])) this.pair(old, news[nth]);
    }
    const news = this.news().slice(0, Math.sqrt(MAX_COMPARISONS));
    const mayBe = (old: number, next: number): boolean =>
      !this.haveOtherNames(old, next) ||
      (oldGaps[old] === newGaps[next] && likeness(this.before[old], this.after[next]) >= ALIKE);
    this.unsure.push(...this.olds().filter((old) => news.some((next) => mayBe(old, next))));
  }

  private mayReplace(old: number, next: number): boolean {
    const alike = likeness(this.before[old], this.after[next]);
    return this.haveOtherNames(old, next) ? alike === 1 : alike > 0 || this.before[old].parts.length <= FEW_PARTS;
  }
}

export function alignRows(before: readonly Row[], after: readonly Row[]): Alignment {
  const { sources, unsure } = new Aligner(before, after);
  return { sources, unsure };
}

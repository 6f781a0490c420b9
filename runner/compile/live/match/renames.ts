// Tells a variable or field that was renamed from one that was deleted while another was added.

export interface Candidate {
  /** As it stands in the code. */
  readonly word: string;
  /** Its start value, or its whole code. */
  readonly content: string;
  /** The same for two that stand in the same place among their neighbours. */
  readonly place: string;
}

/** The lines that use each word, and the few characters around it, with all the words blanked. A line that only declares or sets it tells nothing. */
function usesIn(code: string, words: readonly string[]): Map<string, Set<string>> {
  const pattern = new RegExp(
    `(?<![\\w$#])(${words.map((word) => word.replace(/\W/g, "\\$&")).join("|")})(?![\\w$])`,
    "g",
  );
  const uses = new Map(words.map((word) => [word, new Set<string>()]));
  for (const line of code.split("\n")) {
    const found = line.match(pattern) ?? [];
    const blanked = found.length > 0 ? line.replace(pattern, "\0").trim() : "";
    const declares = /^(var |static |this\.|(async )?function\*? )?\0( = .*|;|\(.*\{|: .*|,)?$/.test(blanked);
    for (const [nth, word] of found.entries()) {
      if (nth === 0 && declares) continue;
      const pieces = blanked.split("\0");
      uses
        .get(word)
        ?.add(`line ${nth} ${blanked}`)
        .add(`near ${pieces[nth].slice(-7)}\0${pieces[nth + 1].slice(0, 3)}`);
    }
  }
  return uses;
}

/** For each candidate that came, the one that it was renamed from, if that is clear. */
export function findRenames<Old extends Candidate, New extends Candidate>(
  gone: readonly Old[],
  come: readonly New[],
  codeBefore: string,
  codeAfter: string,
): Map<New, Old> {
  if (gone.length === 0 || come.length === 0) return new Map();
  const words = [...new Set([...gone, ...come].map(({ word }) => word))];
  const [before, after] = [usesIn(codeBefore, words), usesIn(codeAfter, words)];
  const count = (uses: Map<string, Set<string>>, { word }: Candidate): number => uses.get(word)?.size ?? 0;
  function score(old: Old, next: New): number {
    const shared = [...(before.get(old.word) ?? [])].filter((use) => after.get(next.word)?.has(use));
    const likeness = Number(old.content === next.content) + Number(old.place === next.place);
    if (shared.some((use) => use.startsWith("line"))) return likeness > 0 ? 2 + likeness : 0;
    // Its uses may be renamed in an edit of their own.
    const wasReplaced =
      shared.length === 0 && count(before, old) > 0 && count(after, old) === 0 && count(before, next) === 0;
    return likeness === 2 && !wasReplaced ? 1 : 0;
  }
  const renames = new Map<New, Old>();
  for (const next of come) {
    const [best, second] = gone.toSorted((a, b) => score(b, next) - score(a, next));
    const top = score(best, next);
    const isClear =
      top > 0 &&
      (!second || score(second, next) < top) &&
      come.every((other) => other === next || score(best, other) < top);
    if (isClear) renames.set(next, best);
  }
  return renames;
}

/** Gives each item that is not in both lists a place: its nearest earlier neighbour that is, and how far behind that. */
export function placesOf(keys: readonly string[], stays: (key: string) => boolean): Map<string, string> {
  const places = new Map<string, string>();
  let [anchor, distance] = ["", 0];
  for (const key of keys) {
    if (stays(key)) [anchor, distance] = [key, 0];
    else places.set(key, `${anchor}+${distance++}`);
  }
  return places;
}

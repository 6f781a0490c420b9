/** One name of the SDK, as the site's api.json lists it. */
export interface ApiEntry {
  readonly name: string;
  readonly owner: string | null;
  readonly kind: string;
  readonly signature: string;
  /** Markdown. */
  readonly doc: string;
  readonly topic: string;
  /** What a cart imports it from. */
  readonly module: string;
  readonly deprecated: boolean;
}

/** There are hundreds of constants and fields, which would bury the classes and functions that they belong to. */
const WEIGHTS: Readonly<Record<string, number>> = { class: 2, constant: 0.3, property: 0.3, interface: 0.3, type: 0.3 };

/** "smGetKeyState" holds the words sm, get, key and state. A plural counts as its singular. */
function hasWord(text: string, word: string): boolean {
  const words = text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/);
  return words.includes(word) || words.includes(`${word}s`);
}

function scoreOf({ name, owner, kind, doc, topic }: ApiEntry, word: string): number {
  if (name.toLowerCase() === word && kind !== "property") return 100;
  const place = `${owner ?? ""}.${name} ${topic}`;
  const weight = WEIGHTS[kind] ?? 1;
  const whole = (hasWord(name, word) ? 20 : 0) + (hasWord(place, word) ? 10 : 0) + (hasWord(doc, word) ? 10 : 0);
  if (whole > 0) return whole * weight;
  if (name.toLowerCase().includes(word)) return 8 * weight;
  return `${place} ${doc}`.toLowerCase().includes(word) ? weight : 0;
}

/** The entries that match the most words of the query, the best first. */
export function searchApi(entries: readonly ApiEntry[], query: string): ApiEntry[] {
  const words = query
    .toLowerCase()
    .replace(/\bsm\./g, "")
    .match(/\w+/g);
  if (!words) return [];
  const scored = entries.map((entry) => {
    const scores = words.map((word) => scoreOf(entry, word)).filter((score) => score > 0);
    return { entry, matches: scores.length, score: scores.reduce((sum, score) => sum + score, 0) };
  });
  const most = Math.max(1, ...scored.map(({ matches }) => matches));
  return scored
    .filter(({ matches }) => matches === most)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
}

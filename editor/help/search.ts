/** One name of the SDK, as the site's api.json lists it. */
export interface ApiEntry {
  readonly name: string;
  readonly owner: string | null;
  readonly kind: string;
  readonly signature: string;
  /** Markdown. */
  readonly doc: string;
  readonly topic: string;
  readonly deprecated: boolean;
}

function scoreOf({ name, owner, kind, doc, topic }: ApiEntry, word: string): number {
  if (name.toLowerCase() === word) return 100;
  // There are hundreds of constants, which would bury the functions that take them.
  if (name.toLowerCase().includes(word)) return kind === "constant" ? 8 : 20;
  if (`${owner ?? ""}.${name} ${topic}`.toLowerCase().includes(word)) return 5;
  return doc.toLowerCase().includes(word) ? 1 : 0;
}

/** The entries that match every word of the query, the best first. */
export function searchApi(entries: readonly ApiEntry[], query: string): ApiEntry[] {
  const words = query.toLowerCase().split(/\s+/);
  return entries
    .map((entry) => ({ entry, scores: words.map((word) => scoreOf(entry, word)) }))
    .filter(({ scores }) => !scores.includes(0))
    .map(({ entry, scores }) => ({ entry, score: scores.reduce((sum, score) => sum + score) }))
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
}

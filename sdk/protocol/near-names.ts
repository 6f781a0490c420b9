const MOST_SHOWN = 5;
/** Bounds the work, as both the name and the file come from outside. */
const MOST_COMPARED = 2000;
const COMPARED_LENGTH = 40;

function letterPairs(name: string): Set<string> {
  const text = ` ${name.slice(0, COMPARED_LENGTH).toLowerCase()} `;
  const pairs = new Set<string>();
  for (let at = 1; at < text.length; at++) pairs.add(text[at - 1] + text[at]);
  return pairs;
}

/** The few of `names` that look most like `wanted`, best first, quoted for a message. */
export function listNearNames(wanted: string, names: readonly string[]): string {
  const wantedPairs = letterPairs(wanted);
  const scored = names.slice(0, MOST_COMPARED).map((name) => {
    const pairs = [...letterPairs(name)];
    return { name, likeness: pairs.filter((pair) => wantedPairs.has(pair)).length / (pairs.length + wantedPairs.size) };
  });
  scored.sort((a, b) => b.likeness - a.likeness);
  return scored
    .slice(0, MOST_SHOWN)
    .map(({ name }) => JSON.stringify(name))
    .join(", ");
}

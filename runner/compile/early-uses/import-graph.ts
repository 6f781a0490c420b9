/** The files that each file imports, other than by `import()`. */
export type ImportGraph = ReadonlyMap<string, ReadonlySet<string>>;

/** The shortest chain of imports, without its first file. */
function chain(graph: ImportGraph, from: string, to: string): string[] | undefined {
  const chains = new Map<string, string[]>([[from, []]]);
  for (const [file, sofar] of chains) {
    // Sorted, as esbuild resolves imports in no fixed order.
    for (const next of [...(graph.get(file) ?? [])].sort()) {
      if (next === to) return [...sofar, next];
      if (!chains.has(next)) chains.set(next, [...sofar, next]);
    }
  }
  return undefined;
}

/** The cycle that has `loading` run before `declaring`, with its first file again at the end. */
export function cycleBetween(graph: ImportGraph, declaring: string, loading: string): string[] | undefined {
  const [there, back] = [chain(graph, declaring, loading), chain(graph, loading, declaring)];
  if (there && back) return [declaring, ...there, ...back];
  // The declaring file is outside the cycle, and one in it has yet to import it.
  const round = chain(graph, loading, loading);
  return round && [loading, ...round];
}

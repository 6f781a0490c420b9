import type { Declaration, Outline } from "./outline.ts";

export function isSameVariable(old: Declaration | undefined, next: Declaration): boolean {
  return old?.kind === "variable" && next.kind === "variable" && old.file === next.file && old.shape === next.shape;
}

function variablesOf({ declarations }: Outline): Declaration[] {
  return [...declarations.values()].filter(({ kind }) => kind === "variable");
}

/** Old names by new ones, for variables that stand where one with the same start value has gone. */
export function findRenames(before: Outline, after: Outline): Map<string, string> {
  const olds = variablesOf(before);
  const renames = new Map<string, string>();
  for (const [index, next] of variablesOf(after).entries()) {
    const old = olds[index];
    if (!isSameVariable(old, next) || before.declarations.has(next.name) || after.declarations.has(old.name)) continue;
    renames.set(next.name, old.name);
  }
  return renames;
}

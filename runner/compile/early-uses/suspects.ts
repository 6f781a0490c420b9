import { simple } from "acorn-walk";
import { isPackageFile } from "../../formats/cart/cart-paths.ts";
import { fileFinder, type Initialiser, nameCalledBy } from "../syntax/esbuild-output.ts";
import { type SyntaxTree, variablesSetBy } from "../syntax/tree.ts";
import type { Access } from "./accesses.ts";
import { type LoadStep, LoadSteps } from "./load-steps.ts";
import { DirectReach, PossibleReach } from "./reach.ts";

/** An access that may come before its variable is set, while the file `loading` runs. */
export interface EarlyAccess extends Access {
  readonly loading: string;
}

/** A top-level variable of the cart's own that may be used before it is set. */
export interface Suspect {
  readonly name: string;
  /** Where its name stands in its declaration. */
  readonly start: number;
  readonly file: string;
  readonly step: LoadStep;
  readonly initialiser: Initialiser;
  /** By where each starts. */
  readonly accesses: Map<number, EarlyAccess>;
}

/** The names that are called other than by a statement of their own, as `import()` calls a lazy module. */
function namesCalledInExpressions({ root }: SyntaxTree): Set<string> {
  const counts = new Map<string, number>();
  const count = (name: string, change: number): void => void counts.set(name, (counts.get(name) ?? 0) + change);
  simple(root, {
    CallExpression: ({ callee }) => callee.type === "Identifier" && count(callee.name, 1),
    ExpressionStatement: (statement) => count(nameCalledBy(statement) ?? "", -1),
  });
  return new Set([...counts].flatMap(([name, times]) => (times > 0 ? name : [])));
}

/**
 * Follows the modules as they load. Across files, every access that could be early counts. Within one file only direct
 * calls do, since handing over a callback and declaring its variables below is common and harmless.
 */
export function findSuspects(tree: SyntaxTree): Suspect[] {
  const steps = new LoadSteps(tree);
  const fileAt = fileFinder(tree);
  const suspects = new Map<string, Suspect>();
  let called: Set<string> | undefined;
  const isStartedAlone = (name: string): boolean => {
    called ??= namesCalledInExpressions(tree);
    return called.has(name);
  };
  for (const order of steps.orders(isStartedAlone)) {
    const set = new Set<string>();
    const seen = new Map<string, { access: EarlyAccess; isDirect: boolean }[]>();
    let loading = "";
    const noter = (isDirect: boolean) => (access: Access) => {
      if (set.has(access.name) || !steps.held.has(access.name)) return;
      if (!seen.has(access.name)) seen.set(access.name, []);
      seen.get(access.name)?.push({ access: { ...access, loading }, isDirect });
    };
    const reaches = [new PossibleReach(steps.held, noter(false)), new DirectReach(steps.values, noter(true))];
    for (const step of order) {
      loading = fileAt(step.node.start + 1);
      for (const reach of reaches) reach.follow(step);
      const { initialiser } = step;
      for (const { name, start } of variablesSetBy(initialiser?.target ?? null)) {
        const early = seen.get(name)?.filter(({ access, isDirect }) => isDirect || access.loading !== loading) ?? [];
        set.add(name);
        seen.delete(name);
        if (!initialiser || early.length === 0 || isPackageFile(loading)) continue;
        const suspect = suspects.get(name) ?? { name, start, file: loading, step, initialiser, accesses: new Map() };
        suspects.set(name, suspect);
        for (const { access } of early)
          if (!suspect.accesses.has(access.start)) suspect.accesses.set(access.start, access);
      }
    }
  }
  return [...suspects.values()];
}

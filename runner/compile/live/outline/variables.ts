import { analyze, type Scope, type Variable } from "eslint-scope";
import type { SyntaxTree } from "../../syntax/tree.ts";
import type { SourceNames } from "./source-names.ts";
import { type LocalVariable, type Mention, TOP_LEVEL } from "./types.ts";

function startOf(scope: Scope): number {
  if (scope.type === "module") return TOP_LEVEL;
  const start = scope.block.range?.[0] ?? 0;
  // A function expression's own name lives just outside it.
  return scope.type === "function-expression-name" ? start - 0.5 : start;
}

/** A bundle's variables: where each is mentioned, and which of them each function can see. */
export class Variables {
  /** By offset. */
  readonly mentions = new Map<number, Mention>();
  readonly topLevel: { name: string; sourceName: string; at: number; isReassigned: boolean }[] = [];
  readonly free = new Map<string, number>();
  private readonly locals = new Map<Variable, LocalVariable>();
  private readonly functionScopes = new Map<number, Scope>();

  /** @param topClasses The variable of each top-level class, by where the class starts. */
  constructor({ root }: SyntaxTree, names: SourceNames, topClasses: ReadonlyMap<number, string>) {
    // acorn and eslint-scope each declare their own types for the same ESTree nodes.
    const tree = root as Parameters<typeof analyze>[0];
    const { scopes } = analyze(tree, { ecmaVersion: 2025, sourceType: "module", ignoreEval: true });
    for (const scope of scopes) {
      if (scope.type === "function") this.functionScopes.set(startOf(scope), scope);
      const className = scope.type === "class" ? topClasses.get(startOf(scope)) : undefined;
      for (const variable of scope.variables)
        if (variable.defs.length > 0) this.add(variable, startOf(scope), className, names);
    }
    for (const { identifier } of scopes[0].through)
      if (!this.free.has(identifier.name)) this.free.set(identifier.name, identifier.range?.[0] ?? 0);
  }

  parametersOf(functionStart: number): string[] {
    const variables = this.functionScopes.get(functionStart)?.variables ?? [];
    return variables.filter(({ defs }) => defs[0]?.type === "Parameter").map(({ name }) => name);
  }

  /** The local variables of the functions and blocks around a function, innermost first. */
  visibleIn(functionStart: number): LocalVariable[] {
    const own = this.functionScopes.get(functionStart);
    const visible = new Map<string, LocalVariable>();
    for (let scope = own?.upper; scope && scope.type !== "module"; scope = scope.upper) {
      for (const variable of scope.variables) {
        const local = this.locals.get(variable);
        if (local && !own?.set.has(local.name) && !visible.has(local.sourceName)) visible.set(local.sourceName, local);
      }
    }
    return [...visible.values()];
  }

  private add(variable: Variable, ownScope: number, className: string | undefined, names: SourceNames): void {
    const at = variable.identifiers[0].range?.[0] ?? 0;
    const [name, scopeStart] = className ? [className, TOP_LEVEL] : [variable.name, ownScope];
    const sourceName = names.of(variable.name, at);
    const form = className ? "innerClass" : "variable";
    if (scopeStart !== TOP_LEVEL) this.locals.set(variable, { name, sourceName, scopeStart });
    else if (!className)
      this.topLevel.push({
        name,
        sourceName,
        at,
        isReassigned: variable.references.some((each) => each.isWrite() && !each.init),
      });
    const note = ({ range: [start, end] = [0, 0] }: { range?: [number, number] }, declares: boolean): void =>
      void this.mentions.set(start, { start, end, name, sourceName, scopeStart, form, declares, path: [] });
    for (const { identifier } of variable.references) note(identifier, false);
    for (const identifier of variable.identifiers) note(identifier, true);
  }
}

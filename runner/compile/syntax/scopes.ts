import type { Program } from "acorn";
import { analyze, type Scope, type ScopeManager } from "eslint-scope";
import { inOrder, type Span } from "./span.ts";

/** One use of a variable that the cart declares. */
export interface Use extends Span {
  readonly name: string;
  /** Where the variable's scope starts, or -1 for the top level. */
  readonly scopeStart: number;
  /** An assignment other than the declaration's own. */
  readonly reassigns: boolean;
  readonly reads: boolean;
}

export interface FunctionScope {
  readonly parameters: readonly string[];
  /** The local variables of the functions and blocks around it, each with where its scope starts. */
  readonly visible: ReadonlyMap<string, number>;
  readonly usesArguments: boolean;
}

export interface Scopes {
  /** In order. */
  readonly uses: readonly Use[];
  /** By where each function starts. */
  readonly functions: ReadonlyMap<number, FunctionScope>;
}

export const TOP_LEVEL = -1;

function startOf(scope: Scope): number {
  if (scope.type === "module") return TOP_LEVEL;
  const start = scope.block.range?.[0] ?? 0;
  // A function expression's own name lives just outside it.
  return scope.type === "function-expression-name" ? start - 0.5 : start;
}

function describeFunction(scope: Scope): FunctionScope {
  const visible = new Map<string, number>();
  for (let outer = scope.upper; outer && outer.type !== "module"; outer = outer.upper) {
    for (const { name, defs } of outer.variables) {
      if (defs.length > 0 && !scope.set.has(name) && !visible.has(name)) visible.set(name, startOf(outer));
    }
  }
  const isArguments = ({ identifier }: Scope["through"][number]): boolean => identifier.name === "arguments";
  return {
    parameters: scope.variables.filter(({ defs }) => defs[0]?.type === "Parameter").map(({ name }) => name),
    visible,
    usesArguments: scope.through.some(isArguments) || (scope.set.get("arguments")?.references.length ?? 0) > 0,
  };
}

export function scopeTreeOf(program: Program): ScopeManager {
  // acorn and eslint-scope each declare their own types for the same ESTree nodes.
  const tree = program as Parameters<typeof analyze>[0];
  return analyze(tree, { ecmaVersion: 2025, sourceType: "module", ignoreEval: true });
}

export function analyseScopes(program: Program): Scopes {
  const { scopes } = scopeTreeOf(program);
  const uses = new Map<number, Use>();
  for (const reference of scopes.flatMap((scope) => scope.references)) {
    const { identifier, resolved } = reference;
    const [start, end] = identifier.range ?? [0, 0];
    if (!resolved || resolved.defs.length === 0) continue;
    const reassigns = reference.isWrite() && !reference.init;
    uses.set(start, {
      start,
      end,
      name: identifier.name,
      scopeStart: startOf(resolved.scope),
      reassigns,
      reads: reference.isRead(),
    });
  }
  const functions = scopes.filter((scope) => scope.type === "function");
  return {
    uses: [...uses.values()].sort(inOrder),
    functions: new Map(functions.map((scope) => [startOf(scope), describeFunction(scope)])),
  };
}

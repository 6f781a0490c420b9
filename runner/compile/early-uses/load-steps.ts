import type { AnyNode, ClassExpression } from "acorn";
import { isNamingBlock } from "../bundle/class-names.ts";
import {
  declaresForLazyModule,
  type Initialiser,
  initialisersIn,
  lazyModuleOf,
  nameCalledBy,
  namespaceFilledBy,
} from "../syntax/esbuild-output.ts";
import { isFunction, type SyntaxTree, variablesSetBy } from "../syntax/tree.ts";

/** One top-level statement or declaration, in the order in which the modules load. */
export interface LoadStep {
  readonly node: AnyNode;
  /** The top-level statement of the bundle that it stands in. */
  readonly statement: AnyNode;
  readonly isInLazyModule: boolean;
  /** The parts that run at once, and may call whatever they mention. */
  readonly runs: readonly AnyNode[];
  /** The variables that are only read, to be kept in what is being declared. */
  readonly keeps: readonly AnyNode[];
  /** The variables whose own code may run at once, as a class's may from a static block. */
  readonly starts: readonly string[];
  readonly initialiser?: Initialiser;
}

/** The parts of a declaration's value, by when they can run. */
class Parts {
  readonly runs: AnyNode[] = [];
  readonly keeps: AnyNode[] = [];
  /** These run only through the variable. */
  readonly held: AnyNode[] = [];
  runsInClass = false;

  constructor(private readonly code: string) {}

  add(node: AnyNode | null | undefined): this {
    if (!node) return this;
    if (isFunction(node)) this.held.push(node);
    else if (node.type === "Identifier" || (node.type === "Property" && node.shorthand)) {
      this.keeps.push(node);
      this.held.push(node);
    } else if (node.type === "ArrayExpression") for (const element of node.elements) this.add(element);
    else if (node.type === "ObjectExpression") for (const property of node.properties) this.add(property);
    else if (node.type === "Property" && !node.computed) this.add(node.value);
    else if (node.type === "ClassExpression") this.addClass(node);
    else if (node.type !== "Literal") this.runs.push(node);
    return this;
  }

  private addClass({ superClass, body }: ClassExpression): void {
    this.add(superClass);
    const before = this.runs.length;
    for (const member of body.body) {
      if (isNamingBlock(this.code, member)) continue;
      if (member.type !== "StaticBlock" && member.computed) this.runs.push(member.key);
      if (member.type === "StaticBlock") this.runs.push(member);
      else if (member.type === "PropertyDefinition" && member.static) this.add(member.value);
      else this.held.push(member);
    }
    this.runsInClass ||= this.runs.length > before;
  }
}

/** A bundle's top level, as what runs while it loads and what waits to be called. */
export class LoadSteps {
  /** The code that can run through each top-level variable. */
  readonly held = new Map<string, AnyNode[]>();
  /** The function or class that a top-level variable starts as. */
  readonly values = new Map<string, AnyNode>();
  private readonly lazyModules = new Map<string, LoadStep[]>();
  private readonly main: LoadStep[];

  constructor(private readonly tree: SyntaxTree) {
    const { body } = tree.root;
    this.main = body.flatMap((each, at) =>
      declaresForLazyModule(each, body[at + 1]) ? [] : this.stepsOf(each, each, false),
    );
  }

  /** The orders in which steps can run: the entry's, and one for each module that `import()` or `require` may start. */
  *orders(isStartedAlone: (lazyModule: string) => boolean): Generator<LoadStep[]> {
    yield this.expand(this.main, new Set());
    for (const [name, steps] of this.lazyModules) if (isStartedAlone(name)) yield this.expand(steps, new Set([name]));
  }

  private expand(steps: readonly LoadStep[], begun: Set<string>): LoadStep[] {
    return steps.flatMap((step) => {
      const name = nameCalledBy(step.node) ?? "";
      const inner = this.lazyModules.get(name);
      if (!inner) return step;
      return begun.has(name) ? [] : this.expand(inner, begun.add(name));
    });
  }

  private hold(name: string, nodes: readonly AnyNode[]): void {
    this.held.set(name, [...(this.held.get(name) ?? []), ...nodes]);
  }

  private stepsOf(node: AnyNode, statement: AnyNode, isInLazyModule: boolean): LoadStep[] {
    const [lazy, namespace] = [lazyModuleOf(node), namespaceFilledBy(node)];
    const step: LoadStep = { node, statement, isInLazyModule, runs: [node], keeps: [], starts: [] };
    if (lazy?.isCommonJs) this.hold(lazy.name, lazy.body);
    else if (lazy)
      this.lazyModules.set(
        lazy.name,
        lazy.body.flatMap((inner) => this.stepsOf(inner, node, true)),
      );
    else if (namespace) this.hold(namespace.name, [namespace.getters]);
    else if (node.type === "FunctionDeclaration" && node.id) {
      this.hold(node.id.name, [node]);
      this.values.set(node.id.name, node);
    } else if (node.type !== "ExportNamedDeclaration") {
      const initialisers = initialisersIn(node, isInLazyModule);
      return initialisers.length > 0 ? initialisers.map((each) => this.declare(step, each)) : [step];
    }
    return [];
  }

  private declare(step: LoadStep, initialiser: Initialiser): LoadStep {
    const { target, value } = initialiser;
    const { runs, keeps, held, runsInClass } = new Parts(this.tree.code).add(value);
    const names = variablesSetBy(target).map(({ name }) => name);
    for (const name of names) this.hold(name, held);
    if (target.type !== "Identifier") runs.push(target);
    else if (value) this.values.set(target.name, value);
    return { ...step, initialiser, runs, keeps, starts: runsInClass ? names : [] };
  }
}

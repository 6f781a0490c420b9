// What the debugger knows of a script that runs in the sandbox, from its text alone.
import type { AnyNode, Function as FunctionNode } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Scope } from "eslint-scope";
import { scopeTreeOf } from "../syntax/scopes.ts";
import type { Span } from "../syntax/span.ts";
import { isClass, isFunction, parseModule, type SyntaxTree } from "../syntax/tree.ts";
import { isMark } from "./marks.ts";

/** What one step runs: a statement without those inside it, a part of a loop's head, or an arrow function's value. */
export interface Unit extends Span {
  readonly isDebugger: boolean;
  /** How many functions it lies in. */
  readonly depth: number;
}

export interface Name {
  readonly name: string;
  /** Where it is written, if it is a variable, which may have been renamed. */
  readonly offset?: number;
}

export interface ScriptFunction extends Span {
  /** Its class's, if any, and then its own. Empty if it has none. */
  readonly names: readonly Name[];
  readonly body: Span;
  /** Where its statements start, after any directives. Undefined for an arrow function that is one expression. */
  readonly codeStart: number | undefined;
  readonly directives: readonly string[];
  readonly isArrow: boolean;
  readonly isSuspendable: boolean;
}

// biome-ignore format: a table
const STATEMENTS: ReadonlySet<string> = new Set([
  "ExpressionStatement", "VariableDeclaration", "ReturnStatement", "ThrowStatement", "BreakStatement", "ContinueStatement",
  "DebuggerStatement", "IfStatement", "SwitchStatement", "WhileStatement", "ForStatement", "ForInStatement", "ForOfStatement",
]);
const HEADS: ReadonlySet<string> = new Set([
  "BlockStatement",
  "SwitchCase",
  "DoWhileStatement",
  "TryStatement",
  "LabeledStatement",
]);

function isUnit(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "ForStatement" && node !== parent.body) return node !== parent.init;
  if ((parent.type === "ForOfStatement" || parent.type === "ForInStatement") && node !== parent.body) return false;
  if (parent.type === "DoWhileStatement" && node === parent.test) return true;
  if (parent.type === "ArrowFunctionExpression" && node === parent.body) return parent.expression;
  if (parent.type === "PropertyDefinition") return node === parent.value;
  if (node.type !== "ExpressionStatement") return STATEMENTS.has(node.type);
  // These two are not the author's: the lone name that the live editor puts before a loop, and `0 && [variables]`.
  const { expression, directive } = node;
  return (
    !directive &&
    expression.type !== "Identifier" &&
    !(expression.type === "LogicalExpression" && expression.left.type === "Literal")
  );
}

function keyName(key: AnyNode): Name[] {
  if (key.type === "Literal") return [{ name: String(key.value) }];
  if (key.type === "PrivateIdentifier") return [{ name: `#${key.name}` }];
  return key.type === "Identifier" ? [{ name: key.name }] : [];
}

/** The names of the function or class at the end of a path. */
function namesOf(path: readonly AnyNode[]): Name[] {
  const [node, parent] = [path[path.length - 1], path[path.length - 2]];
  const variable = (id: AnyNode): Name[] => (id.type === "Identifier" ? [{ name: id.name, offset: id.start }] : []);
  if (parent.type === "MethodDefinition" || parent.type === "PropertyDefinition")
    return [
      ...namesOf(path.slice(0, path.findLastIndex((each, at) => isClass(each) && at < path.length - 1) + 1)),
      ...keyName(parent.key),
    ];
  if (parent.type === "VariableDeclarator" && !(isFunction(node) && node.id)) return variable(parent.id);
  if (parent.type === "Property" && !(isFunction(node) && node.id)) return parent.computed ? [] : keyName(parent.key);
  if ((isFunction(node) || isClass(node)) && node.id) return variable(node.id);
  if (parent.type !== "AssignmentExpression") return [];
  return parent.left.type === "MemberExpression" && !parent.left.computed
    ? keyName(parent.left.property)
    : variable(parent.left);
}

function describeFunction(node: FunctionNode, path: readonly AnyNode[]): ScriptFunction {
  const parent = path[path.length - 2];
  const isMethod =
    parent.type === "MethodDefinition" || (parent.type === "Property" && (parent.method || parent.kind !== "init"));
  const statements = node.body.type === "BlockStatement" ? node.body.body : undefined;
  const directives = statements?.flatMap((each) => (each.type === "ExpressionStatement" && each.directive) || []) ?? [];
  return {
    start: isMethod ? parent.start : node.start,
    end: node.end,
    names: namesOf(path),
    body: { start: node.body.start, end: node.body.end },
    codeStart: statements && (statements[directives.length - 1]?.end ?? node.body.start + 1),
    directives,
    isArrow: node.type === "ArrowFunctionExpression",
    isSuspendable: node.async || node.generator,
  };
}

export class ScriptOutline {
  /** Inner ones come before those around them. */
  readonly functions: ScriptFunction[] = [];
  /** The functions, loops, blocks and cases, whose first line may have no step of its own. */
  readonly heads: Span[] = [];
  readonly tree: SyntaxTree;
  private readonly units: (Unit | undefined)[] = [undefined];
  /** For each offset, the index of the innermost unit. */
  private readonly unitIndices: Int32Array;
  private scopeTree: Scope | undefined;

  constructor(code: string) {
    this.tree = parseModule(code);
    const regions: { span: Span; unit: Unit | undefined }[] = [];
    const markStarts = new Map<AnyNode, number>();
    fullAncestor(this.tree.root, (node, _state, path) => {
      const parent = path.at(-2);
      if (!parent) return;
      const { start, end } = node;
      const markStart = markStarts.get(parent);
      markStarts.delete(parent);
      if (isFunction(node)) {
        const found = describeFunction(node, path);
        this.functions.push(found);
        this.heads.push(found);
        regions.push({ span: found, unit: undefined });
      } else if (node.type === "ExpressionStatement" && isMark(code, node)) markStarts.set(parent, start);
      else if (isUnit(node, parent)) {
        const unit = {
          start,
          end,
          isDebugger: node.type === "DebuggerStatement",
          depth: path.filter(isFunction).length,
        };
        regions.push({ span: { start: markStart ?? start, end }, unit });
        if (/^(For|While)/.test(node.type)) this.heads.push(unit);
      } else if (HEADS.has(node.type) || node.type === "ExpressionStatement") {
        regions.push({ span: node, unit: undefined });
        if (HEADS.has(node.type)) this.heads.push({ start, end });
      }
    });
    this.unitIndices = new Int32Array(code.length + 1);
    for (const { span, unit } of regions.reverse())
      this.unitIndices.fill(unit ? this.units.push(unit) - 1 : 0, span.start, span.end);
  }

  get topScope(): Scope {
    this.scopeTree ??= scopeTreeOf(this.tree.root).scopes.find(({ type }) => type === "module");
    if (!this.scopeTree) throw new Error("A module has no scope");
    return this.scopeTree;
  }

  unitAt(offset: number): Unit | undefined {
    return this.units[this.unitIndices[offset]];
  }

  /** The function whose head holds the offset. */
  functionStartingAt(offset: number): ScriptFunction | undefined {
    return this.functions.find(({ start, body }) => start <= offset && offset < body.start);
  }

  /** The innermost scope that a unit runs in. */
  scopeOf({ start, end }: Unit): Scope {
    const encloses = ({ block, type }: Scope): boolean => {
      const [from, to] = block.range ?? [0, 0];
      // A field's value has a scope of just its own size. So has a loop, whose variables are not there before it.
      return from <= start && end <= to && (type === "class-field-initializer" || from < start || end < to);
    };
    let scope = this.topScope;
    for (let inner = scope.childScopes.find(encloses); inner; inner = scope.childScopes.find(encloses)) scope = inner;
    return scope;
  }
}

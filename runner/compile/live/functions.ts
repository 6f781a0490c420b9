import type { AnyNode, Function as FunctionNode, Program } from "acorn";
import { fullAncestor } from "acorn-walk";
import { type Scopes, TOP_LEVEL } from "../syntax/scopes.ts";
import { contains, inOrder, type Span, textWithout } from "../syntax/span.ts";
import { isClass, isFunction } from "../syntax/tree.ts";

/** A class that is the value of a top-level variable. */
export interface TopClass extends Span {
  readonly name: string;
  /** Just inside its brace. */
  readonly bodyStart: number;
  /** Then code that is compiled later must be compiled inside it. */
  readonly hasPrivateNames: boolean;
}

/** One function of a cart, as plain data, since old versions are kept long after their syntax trees. */
export interface CartFunction extends Span {
  /** Tells it from its siblings across edits, and names it in messages. */
  readonly label: string;
  readonly children: CartFunction[];
  readonly text: string;
  /** Without the functions inside it. */
  readonly ownText: string;
  /** What runs before a patch can take over: the parameters, and a constructor's call of super. */
  readonly head: string;
  readonly body: Span;
  readonly isExpression: boolean;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly parameters: readonly string[];
  /** The local variables from around it that it uses. */
  readonly captures: readonly string[];
  /** Those that it can pass on to a later version of itself, each with where its scope starts. */
  readonly offers: readonly (readonly [name: string, scopeStart: number])[];
  /** False ahead of a call of super, where even a mention of `this` could throw. */
  readonly offersThis: boolean;
  /** Whether its body still works when compiled away from its place. */
  readonly isPortable: boolean;
  readonly owner?: TopClass;
  readonly isStatic: boolean;
}

/** Offering unused variables lets an edit start to use them, at some cost in code size. */
const MAX_SPARE_OFFERS = 48;

/** `path` runs from the program to a node. */
export function topClassOf(path: readonly AnyNode[]): TopClass | undefined {
  const [, , declarator, node] = path;
  if (declarator?.type !== "VariableDeclarator" || declarator.id.type !== "Identifier" || !node || !isClass(node))
    return undefined;
  const hasPrivateNames = node.body.body.some((member) => "key" in member && member.key.type === "PrivateIdentifier");
  return {
    name: declarator.id.name,
    start: node.start,
    end: node.end,
    bodyStart: node.body.start + 1,
    hasPrivateNames,
  };
}

function labelStep(code: string, node: AnyNode, child: AnyNode): string | undefined {
  const textOf = ({ start, end }: Span): string => code.slice(start, end);
  switch (node.type) {
    case "VariableDeclarator":
      return textOf(node.id);
    case "AssignmentExpression":
      return textOf(node.left);
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition": {
      const kind = "kind" in node && (node.kind === "get" || node.kind === "set") ? `${node.kind} ` : "";
      return `${"static" in node && node.static ? "static " : ""}${kind}${textOf(node.key)}`;
    }
    case "CallExpression":
      if (node.callee === child) return undefined;
      return `${textOf(node.callee.type === "MemberExpression" ? node.callee.property : node.callee).slice(0, 40)}()`;
    default:
      return undefined;
  }
}

function labelOf(code: string, path: readonly AnyNode[], node: FunctionNode): string {
  if (node.type === "FunctionDeclaration" && node.id) return node.id.name;
  const from = path.slice(0, -1).findLastIndex(isFunction) + 1;
  const steps = path.slice(from, -1).flatMap((step, index) => labelStep(code, step, path[from + index + 1]) ?? []);
  return steps.join(".") || "(anonymous)";
}

/** A derived constructor has no `this` until it has called super, so a patch takes over after that. */
function bodyOf(node: FunctionNode): Span {
  if (node.body.type !== "BlockStatement") return { start: node.body.start, end: node.body.end };
  const [first] = node.body.body;
  const callsSuper =
    first?.type === "ExpressionStatement" &&
    first.expression.type === "CallExpression" &&
    first.expression.callee.type === "Super";
  return { start: callsSuper ? first.end : node.body.start + 1, end: node.body.end - 1 };
}

/** Whether this node ties the functions around it to their place. */
function isAnchor(path: readonly AnyNode[]): boolean {
  const [node, parent] = [path[path.length - 1], path[path.length - 2]];
  if (node.type === "MetaProperty") return true;
  const inTopClass = topClassOf(path) !== undefined && path.filter(isClass).length === 1;
  if (node.type === "MemberExpression" && node.property.type === "PrivateIdentifier") return !inTopClass;
  if (node.type !== "Super") return false;
  const methods = path.filter((step) => step.type === "FunctionExpression");
  return !inTopClass || methods.length > 1 || (parent.type === "CallExpression" && parent.callee === node);
}

/** All of a cart's functions, in order, and those among them that are inside no other. */
export function findFunctions(
  code: string,
  program: Program,
  scopes: Scopes,
): { all: CartFunction[]; roots: CartFunction[] } {
  const all: CartFunction[] = [];
  const roots: CartFunction[] = [];
  const anchors: Span[] = [];
  const locals = scopes.uses.filter((use) => use.scopeStart !== TOP_LEVEL);

  function describe(node: FunctionNode, path: readonly AnyNode[]): CartFunction {
    const { start, end } = node;
    const body = bodyOf(node);
    const owner = topClassOf(path);
    const scope = scopes.functions.get(start) ?? {
      parameters: [],
      visible: new Map<string, number>(),
      usesArguments: true,
    };
    const children = roots.splice(roots.findLastIndex((earlier) => !contains(node, earlier)) + 1).sort(inOrder);
    const outerUses = locals.filter(
      (use) => use.scopeStart < start && use.scopeStart !== owner?.start && contains(body, use),
    );
    const captures = [...new Set(outerUses.map((use) => use.name))];
    const method = path.findLast((step) => step.type === "FunctionExpression") ?? node;
    return {
      start,
      end,
      body,
      children,
      captures,
      owner,
      label: labelOf(code, path, node),
      text: code.slice(start, end),
      ownText: textWithout(code, node, children),
      head: code.slice(start, body.start).replace(/=> [({]*$/, "=>"),
      isExpression: node.expression,
      isAsync: node.async,
      isGenerator: node.generator,
      parameters: scope.parameters,
      offers: [...scope.visible].filter(([name, scopeStart]) =>
        scope.visible.size <= MAX_SPARE_OFFERS ? scopeStart !== owner?.start : captures.includes(name),
      ),
      offersThis: !/\bsuper\(/.test(code.slice(body.start, method.end)),
      isPortable: !scope.usesArguments && !anchors.some((anchor) => contains(body, anchor)),
      isStatic: path.some((step) => step.type === "StaticBlock" || ("static" in step && step.static)),
    };
  }

  // The walk reaches a node after all that is inside it.
  fullAncestor(program, (node, _state, path) => {
    if (isAnchor(path)) anchors.push(node);
    if (!isFunction(node)) return;
    const described = describe(node, path);
    all.push(described);
    roots.push(described);
  });
  return { all: all.sort(inOrder), roots: roots.sort(inOrder) };
}

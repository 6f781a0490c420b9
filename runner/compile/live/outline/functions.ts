import type { AnyNode, Function as FunctionNode } from "acorn";
import { contains, inOrder, type Span, within } from "../../syntax/span.ts";
import { calledName, isClass, isFunction } from "../../syntax/tree.ts";
import { settingOf } from "./settings.ts";
import { type Path, type Survey, spanOf, topClassName } from "./survey.ts";
import { type CartFunction, type Mention, TOP_LEVEL } from "./types.ts";
import type { Variables } from "./variables.ts";

/** Offering unused variables lets an edit start to use them, at some cost in code size. */
const MAX_SPARE_OFFERS = 48;

function labelSteps(node: AnyNode, child: AnyNode): (Span | string)[] {
  switch (node.type) {
    case "VariableDeclarator":
      return [spanOf(node.id)];
    case "AssignmentExpression":
      return [spanOf(node.left)];
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition": {
      const kinds = [
        "static" in node && node.static && "static",
        "kind" in node && /^[gs]et$/.test(node.kind) && node.kind,
      ];
      return [...kinds.filter((kind) => kind !== false), spanOf(node.key)];
    }
    case "CallExpression":
      if (node.callee === child) return [];
      return [node.callee.type === "Identifier" ? spanOf(node.callee) : (calledName(node.callee) ?? ""), "()"];
    default:
      return [];
  }
}

function labelOf(path: Path, node: FunctionNode): (Span | string)[] {
  if (node.type === "FunctionDeclaration" && node.id) return [spanOf(node.id)];
  const from = path.slice(0, -1).findLastIndex(isFunction) + 1;
  return path.slice(from, -1).flatMap((step, index) => labelSteps(step, path[from + index + 1]));
}

function homeOf(path: Path, isReassigned: (name: string) => boolean): CartFunction["home"] {
  const [, statement, declarator] = path;
  const node = path[path.length - 1];
  if (statement === node && node.type === "FunctionDeclaration")
    return isReassigned(node.id?.name ?? "") ? "other" : "named";
  if (path.slice(0, -1).some(isFunction)) return "other";
  if (topClassName(path)) {
    const member = path[5];
    if (member?.type === "MethodDefinition" && member.value === node) return "named";
    return member?.type === "PropertyDefinition" && member.static ? "value" : "other";
  }
  if (declarator.type !== "VariableDeclarator" || declarator.id.type !== "Identifier") return "other";
  if (declarator.init === node) return isReassigned(declarator.id.name) ? "value" : "named";
  return path.some(isClass) ? "other" : "value";
}

function hookPlace({ body }: FunctionNode): number {
  if (body.type !== "BlockStatement") return body.start;
  return (
    body.body.findLast((each) => each.type === "ExpressionStatement" && each.directive !== undefined)?.end ??
    body.start + 1
  );
}

/** All of a cart's functions, in order, and those among them that are inside no other. */
export function findFunctions(
  code: string,
  survey: Survey,
  variables: Variables,
  mentions: readonly Mention[],
): { all: CartFunction[]; roots: CartFunction[] } {
  const all: CartFunction[] = [];
  const roots: CartFunction[] = [];
  const reassigned = new Set(variables.topLevel.flatMap(({ name, isReassigned }) => (isReassigned ? name : [])));
  for (const { node, path } of survey.functions) {
    const { start, end, params, body } = node;
    const parent = path[path.length - 2];
    const children = roots.splice(roots.findLastIndex((earlier) => !contains(node, earlier)) + 1).sort(inOrder);
    const isRoot = !path.slice(0, -1).some(isFunction);
    const outerUses = within(mentions, node).filter(
      ({ scopeStart, declares }) => scopeStart !== TOP_LEVEL && scopeStart < start && !declares,
    );
    const captures = [...new Set(outerUses.map(({ sourceName }) => sourceName))];
    const visible = variables.visibleIn(start);
    const method = path.findLast((step) => step.type === "FunctionExpression") ?? node;
    const described: CartFunction = {
      start,
      end,
      label: labelOf(path, node),
      setting: settingOf(path),
      children,
      isRoot,
      home: homeOf(path, (name) => reassigned.has(name)),
      isConstructor: parent.type === "MethodDefinition" && parent.kind === "constructor",
      isArgument: parent.type === "CallExpression" || parent.type === "NewExpression",
      parameterList: { start: params.at(0)?.start ?? start, end: params.at(-1)?.end ?? start },
      parameters: variables.parametersOf(start),
      hasPlainParameters: params.every(({ type }) => type === "Identifier"),
      hasRest: params.at(-1)?.type === "RestElement",
      parameterCount: params.length,
      body: node.expression ? spanOf(body) : { start: body.start + 1, end: body.end - 1 },
      hookAt: hookPlace(node),
      isExpression: node.expression,
      isAsync: node.async,
      isGenerator: node.generator,
      captures,
      offers:
        visible.length <= MAX_SPARE_OFFERS
          ? visible
          : visible.filter(({ sourceName }) => captures.includes(sourceName)),
      offersThis: !code.slice(method.start, method.end).includes("super("),
      isPortable: !survey.anchors.some(({ at, needs }) => start <= at && at < end && needs <= start),
    };
    all.push(described);
    roots.push(described);
  }
  return { all: all.sort(inOrder), roots: roots.sort(inOrder) };
}

// One walk over a bundle's syntax tree, which gathers what the rest of the outline is made from.
import type { AnyNode, Function as FunctionNode, MemberExpression, ObjectExpression, PrivateIdentifier } from "acorn";
import { fullAncestor } from "acorn-walk";
import type { Span } from "../../syntax/span.ts";
import { calledName, isClass, isFunction, type SyntaxTree } from "../../syntax/tree.ts";
import { type Mention, TOP_LEVEL } from "./types.ts";

/** From the program down to a node. */
export type Path = readonly AnyNode[];

const LOOPS: readonly AnyNode["type"][] = ["ForStatement", "WhileStatement", "DoWhileStatement"];
const UNREPEATABLE_CALL =
  /^(random|now|next(Int|Double)|smGetTime|smSFXPlay|writeSave|writeFile|set(Timeout|Interval))$/;
const CHANGING_METHOD = /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear|spawn|ring|fan|next)$/;
/** Objects that hold the state of a game where a merge cannot see it. */
const STATEFUL_CLASS = /^sm(Swarm|TileMap|RandomEngine|SpriteBatch|Grid|Progresser)|.Array\d*$|^(Date|Promise)$/;

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

/** The name of the variable whose value is this class, if that is a top-level one. */
export function topClassName([, , declarator, node]: Path): string | undefined {
  const isTop =
    declarator?.type === "VariableDeclarator" && node?.type === "ClassExpression" && declarator.init === node;
  return isTop && declarator.id.type === "Identifier" ? declarator.id.name : undefined;
}

function rootOf(node: AnyNode): AnyNode {
  return node.type === "MemberExpression" ? rootOf(node.object) : node;
}

function keyOf({ computed, property }: MemberExpression): string | number | undefined {
  if (!computed) return property.type === "Identifier" ? property.name : undefined;
  const value = property.type === "Literal" ? property.value : undefined;
  return typeof value === "number" || typeof value === "string" ? value : undefined;
}

export class Survey {
  /** Each after all that are inside it. */
  readonly functions: { node: FunctionNode; path: Path }[] = [];
  readonly objects: { node: ObjectExpression; path: Path }[] = [];
  readonly privateMentions: Mention[] = [];
  /** The keys after each identifier, by its offset. */
  readonly paths = new Map<number, (string | number)[]>();
  readonly loops: Span[] = [];
  readonly texts: Span[] = [];
  readonly shorthands: (Span & { key: string })[] = [];
  readonly effects: Span[] = [];
  readonly receivers: (Span & { name: string })[] = [];
  readonly rows: Span[] = [];
  readonly assignments = new Map<string, number>();
  /** What ties the functions around it to their place, with where the thing that it needs starts. */
  readonly anchors: { at: number; needs: number }[] = [];
  readonly awaiting = new Set<AnyNode>();
  /** Identifiers that only `typeof` looks at. */
  readonly probed = new Set<string>();

  constructor(
    private readonly tree: SyntaxTree,
    private readonly isTopLevel: (offset: number) => boolean,
  ) {
    fullAncestor(tree.root, (node, _state, path) => this.visit(node, path));
  }

  private visit(node: AnyNode, path: Path): void {
    if (isFunction(node)) this.functions.push({ node, path: [...path] });
    else if (LOOPS.includes(node.type)) {
      const outside = path.findLastIndex((step) => step !== node && step.type !== "LabeledStatement");
      this.loops.push({ start: path[outside + 1].start, end: node.end });
    }
    switch (node.type) {
      case "Literal":
        if (typeof node.value !== "number") this.texts.push(spanOf(node));
        break;
      case "TemplateLiteral":
        this.texts.push(...node.quasis.map(spanOf));
        break;
      case "ObjectExpression":
      case "ObjectPattern":
        if (node.type === "ObjectExpression") this.objects.push({ node, path: [...path] });
        for (const each of node.properties) {
          if (each.type !== "Property") continue;
          if (each.shorthand)
            this.shorthands.push({ ...spanOf(each), key: this.tree.code.slice(each.key.start, each.key.end) });
          else if (each.key.type === "Literal" && !each.computed) this.texts.push(spanOf(each.key));
        }
        break;
      case "MemberExpression":
        this.visitMember(node, path);
        break;
      case "PropertyDefinition":
      case "MethodDefinition":
        if (node.key.type === "PrivateIdentifier") this.visitPrivate(node.key, node.key.start, "privateKey", path);
        break;
      case "BinaryExpression":
        if (node.left.type === "PrivateIdentifier") this.visitPrivate(node.left, node.left.start, "privateName", path);
        break;
      case "AssignmentExpression":
        this.visitChange(node, node.left);
        break;
      case "UpdateExpression":
        this.visitChange(node, node.argument);
        break;
      case "UnaryExpression":
        if (node.operator === "delete") this.visitChange(node, node.argument);
        if (node.operator === "typeof" && node.argument.type === "Identifier") this.probed.add(node.argument.name);
        break;
      case "CallExpression":
        this.visitCall(node, node.callee);
        break;
      case "NewExpression":
        if (STATEFUL_CLASS.test(calledName(node.callee) ?? "")) this.effects.push(spanOf(node));
        break;
      case "ForOfStatement":
      case "AwaitExpression":
        if (node.type === "ForOfStatement" && !node.await) break;
        this.effects.push(spanOf(node));
        if (!path.some(isFunction)) this.awaiting.add(path[1]);
        break;
      case "Identifier":
      case "MetaProperty":
      case "Super":
        if (node.type === "Identifier" && node.name !== "arguments") break;
        this.anchors.push({
          at: node.start,
          needs: path.findLast((step) => isFunction(step) && step.type !== "ArrowFunctionExpression")?.start ?? 0,
        });
        break;
    }
  }

  private visitMember(node: MemberExpression, path: Path): void {
    const { object, property, optional } = node;
    if (property.type === "PrivateIdentifier")
      this.visitPrivate(property, property.start - (optional ? 0 : 1), "privateKey", path);
    if (object.type !== "Identifier" || !this.isTopLevel(object.start)) return;
    const keys: (string | number)[] = [];
    for (let at = path.length - 1; at > 0; at--) {
      const [step, parent] = [path[at], path[at - 1]];
      const key =
        step.type === "MemberExpression" && step.object === (path[at + 1] ?? object) ? keyOf(step) : undefined;
      if (key === undefined || (parent.type === "CallExpression" && parent.callee === step)) break;
      keys.push(key);
    }
    this.paths.set(object.start, keys);
    const parent = path[path.length - 2];
    const goesOn = parent.type === "MemberExpression" || (parent.type === "CallExpression" && parent.callee === node);
    if (
      typeof keys[0] === "number" &&
      !goesOn &&
      parent.type !== "AssignmentExpression" &&
      parent.type !== "UpdateExpression" &&
      !path.some(isFunction)
    )
      this.rows.push(spanOf(node));
  }

  private visitPrivate(
    { name, start: at, end }: PrivateIdentifier,
    start: number,
    form: Mention["form"],
    path: Path,
  ): void {
    const declares = (step: AnyNode): boolean =>
      isClass(step) &&
      step.body.body.some(
        (member) => "key" in member && member.key.type === "PrivateIdentifier" && member.key.name === name,
      );
    const owner = path.findLast(declares);
    const className = owner === path[3] ? topClassName(path) : undefined;
    if (!className) this.anchors.push({ at, needs: owner?.start ?? 0 });
    else
      this.privateMentions.push({
        start,
        end,
        name: `${className}#${name}`,
        sourceName: `#${name}`,
        scopeStart: TOP_LEVEL,
        form,
        declares: false,
        path: [],
      });
  }

  private visitChange(node: AnyNode, target: AnyNode): void {
    if (this.isTopLevel(rootOf(target).start)) this.effects.push(spanOf(node));
    if (target.type !== "MemberExpression" || target.computed) return;
    const word = this.tree.code.slice(target.property.start, target.property.end);
    this.assignments.set(word, (this.assignments.get(word) ?? 0) + 1);
  }

  private visitCall(node: AnyNode, callee: AnyNode): void {
    const [name = "", root] = [calledName(callee), rootOf(callee)];
    const isOnTopLevel = root !== callee && root.type === "Identifier" && this.isTopLevel(root.start);
    if (isOnTopLevel) this.receivers.push({ ...spanOf(node), name: root.name });
    if (UNREPEATABLE_CALL.test(name) || (isOnTopLevel && CHANGING_METHOD.test(name))) this.effects.push(spanOf(node));
  }
}

import type { AnyNode, ObjectExpression, Program } from "acorn";
import { fullAncestor } from "acorn-walk";

/** An object literal whose objects the cart may keep. */
export interface Literal {
  readonly start: number;
  readonly keys: readonly string[];
}

/** What a cart's code does with properties, by their names. */
export interface Fields {
  /** Those that it sets, in literals or by assignment. */
  readonly set: ReadonlySet<string>;
  /** How many places read each. */
  readonly reads: ReadonlyMap<string, number>;
  readonly literals: readonly Literal[];
  /** Each `this.name = ...`. */
  readonly setOnThis: readonly { readonly start: number; readonly name: string }[];
}

const KEEPS_ITS_ARGUMENT = /^(push|unshift|splice|set|add|assign|fill)$/;

function nameOf(key: AnyNode): string[] {
  return key.type === "Identifier" ? [key.name] : [];
}

/** Such as the options of `swarm.ring({ ... })`, which are used at once. */
function isPassing(literal: ObjectExpression, parent: AnyNode): boolean {
  if (parent.type !== "CallExpression" || parent.callee.type !== "MemberExpression") return false;
  return (
    parent.arguments.includes(literal) && !nameOf(parent.callee.property).some((name) => KEEPS_ITS_ARGUMENT.test(name))
  );
}

export function findFields(program: Program): Fields {
  const set = new Set<string>();
  const reads = new Map<string, number>();
  const literals: Literal[] = [];
  const setOnThis: { start: number; name: string }[] = [];
  function note(names: readonly string[], areSet: boolean): void {
    for (const name of names) {
      if (areSet) set.add(name);
      else reads.set(name, (reads.get(name) ?? 0) + 1);
    }
  }
  fullAncestor(program, (node, _state, path) => {
    const parent = path[path.length - 2];
    if (node.type === "MemberExpression" && !node.computed) {
      const isSet = parent.type === "AssignmentExpression" && parent.left === node && parent.operator === "=";
      note(nameOf(node.property), isSet);
      if (isSet && node.object.type === "ThisExpression")
        for (const name of nameOf(node.property)) setOnThis.push({ start: node.start, name });
    } else if (node.type === "ObjectExpression" || node.type === "ObjectPattern") {
      const keys = node.properties.flatMap((each) =>
        each.type === "Property" && !each.computed ? nameOf(each.key) : [],
      );
      note(keys, node.type === "ObjectExpression");
      if (node.type === "ObjectExpression" && !isPassing(node, parent)) literals.push({ start: node.start, keys });
    }
  });
  return { set, reads, literals, setOnThis };
}

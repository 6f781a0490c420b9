// The two things that make objects with fields: top-level classes, and object literals in functions.
import type { AnyNode, Class, MethodDefinition, ObjectExpression } from "acorn";
import { isNamingBlock } from "../../bundle/class-names.ts";
import { inOrder, type Span } from "../../syntax/span.ts";
import { calledName, isFunction } from "../../syntax/tree.ts";
import { type Path, type Survey, spanOf } from "./survey.ts";
import type { CartClass, Field, Key, Literal, Member } from "./types.ts";
import { makesObject, outlineValue } from "./values.ts";

const KEEPS_ITS_ARGUMENT = /^(push|unshift|splice|set|add|assign|fill)$/;

function keyOf(key: AnyNode, isComputed: boolean, dots = 0): Key {
  if (key.type === "PrivateIdentifier") return { start: key.start - dots, end: key.end, form: "private" };
  return { ...spanOf(key), form: isComputed || key.type !== "Identifier" ? "computed" : "name" };
}

function fieldOf(code: string, whole: Span, key: Key, value: AnyNode | null | undefined): Field {
  return {
    key,
    word: code.slice(key.start, key.end).replace(/^\./, ""),
    start: value ? spanOf(value) : undefined,
    makesObject: !!value && makesObject(value),
    whole: spanOf(whole),
  };
}

/** Each `this.name = value` that the constructor is sure to run. */
function fieldsSetBy(code: string, { value }: MethodDefinition): Field[] {
  return value.body.body.flatMap((statement) => {
    const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return [];
    const { left, right } = assignment;
    if (left.type !== "MemberExpression" || left.object.type !== "ThisExpression" || left.computed) return [];
    return fieldOf(code, statement, keyOf(left.property, false, 1), right);
  });
}

function superArgumentsOf({ value }: MethodDefinition): Span[] {
  const calls = value.body.body.flatMap((each) =>
    each.type === "ExpressionStatement" && each.expression.type === "CallExpression" ? each.expression : [],
  );
  const found = calls.find(({ callee }) => callee.type === "Super")?.arguments ?? [];
  return found.some(({ type }) => type === "SpreadElement") ? [] : found.map(spanOf);
}

export function outlineClass(code: string, node: Class, rows: readonly Span[]): CartClass {
  const all = node.body.body;
  const methods = all.filter((each) => each.type === "MethodDefinition");
  const properties = all.filter((each) => each.type === "PropertyDefinition");
  const maker = methods.find(({ kind }) => kind === "constructor");
  const declared = properties.filter((each) => !each.static);
  const propertyOf = (each: (typeof properties)[number]): Field =>
    fieldOf(code, each, keyOf(each.key, each.computed), each.value);
  return {
    base: node.superClass ? spanOf(node.superClass) : undefined,
    fields: [...declared.map(propertyOf), ...(maker ? fieldsSetBy(code, maker) : [])],
    statics: properties
      .filter((each) => each.static)
      .map((each) => ({
        ...propertyOf(each),
        value: each.value ? outlineValue(code, each.value, rows, false) : undefined,
      })),
    members: methods
      .filter((each) => each !== maker)
      .map(
        (each): Member => ({
          ...spanOf(each),
          key: keyOf(each.key, each.computed),
          part: each.kind === "get" || each.kind === "set" ? each.kind : "value",
          isStatic: each.static,
        }),
      ),
    construction: [...declared, ...(maker ? [maker] : [])].map(spanOf),
    constructorSpan: maker && spanOf(maker.value),
    parameters: (maker?.value.params ?? []).map((each) => {
      const target = each.type === "AssignmentPattern" ? each.left : each;
      return {
        name: target.type === "Identifier" ? target.name : undefined,
        fallback: each.type === "AssignmentPattern" ? spanOf(each.right) : undefined,
      };
    }),
    superArguments: maker && superArgumentsOf(maker),
    staticBlocks: all.filter((each) => each.type === "StaticBlock" && !isNamingBlock(code, each)).map(spanOf),
  };
}

/** Such as the options of `swarm.ring({ ... })`, which are used at once. */
function isPassing(node: ObjectExpression, path: Path): boolean {
  const parent = path[path.length - 2];
  return (
    parent.type === "CallExpression" &&
    parent.callee.type === "MemberExpression" &&
    parent.arguments.includes(node) &&
    !KEEPS_ITS_ARGUMENT.test(calledName(parent.callee) ?? "")
  );
}

/** One that is part of a field's start value changes with that field. */
function isInField(path: Path): boolean {
  const inside = path.slice(path.findLastIndex(isFunction), -1);
  const isMaker = path.at(path.findLastIndex(isFunction) - 1);
  const setsThis = (step: AnyNode): boolean =>
    step.type === "AssignmentExpression" &&
    step.left.type === "MemberExpression" &&
    step.left.object.type === "ThisExpression";
  return (
    inside.some((step) => step.type === "Property") ||
    (isMaker?.type === "MethodDefinition" && isMaker.kind === "constructor" && inside.some(setsThis))
  );
}

export function outlineLiterals(code: string, { objects }: Survey): Literal[] {
  const all = objects.map(({ node, path }) => {
    const fields = node.properties.flatMap((each) =>
      each.type === "Property" &&
      each.kind === "init" &&
      !each.method &&
      !each.computed &&
      each.key.type === "Identifier"
        ? fieldOf(code, each, keyOf(each.key, false), each.value)
        : [],
    );
    return { node, path, fields, words: new Set(fields.map(({ word }) => word)) };
  });
  const kept = all.filter(({ node, path }) => !isPassing(node, path));
  return kept
    .filter(({ path, fields }) => fields.length > 0 && path.some(isFunction) && !isInField(path))
    .map(({ node, fields }) => ({
      ...spanOf(node),
      fields,
      hasSpread: node.properties.length > fields.length,
      isDistinct: !kept.some((other) => other.node !== node && fields.every(({ word }) => other.words.has(word))),
    }))
    .sort(inOrder);
}

import { ATOM, ATOM_STRING, MORE_CLASSES, OBJECT_BITS, SET_FLAG, STACK_USE } from "../../../engine/code-layout.ts";
import { stringOfAtom, textOfAtom } from "../../../engine/fast/objects.ts";
import { ENDING } from "../../../engine/fast/workspace.ts";
import { BYTECODE_FUNCTION, CLASS, STRING, TAG, TYPED_ARRAY } from "../../../engine/layout.ts";
import type { Node, Region } from "../ir/graph.ts";
import { isOnly, KIND, TEXT } from "../watch/kinds.ts";
import { type Profile, VARIES } from "../watch/profile.ts";
import { FLAG_BYTE, STORE_MASK } from "../watch/watcher.ts";
import { inlinedCallee, requireFunction } from "./calls.ts";
import { isTypedClass, TYPED_BOUNDS } from "./elements.ts";
import { interpret } from "./interpreted.ts";
import { findOwn, inherit, ownCell, propertyRegion, requireAbsent, type Whereabouts } from "./shapes.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asObject,
  boxed,
  constant,
  expected,
  fresh,
  hasBits,
  hasTags,
  int,
  loadValue,
  object,
  requireClass,
  retained,
  STRUCTURE,
} from "./values.ts";
import { type Cell, loadCell, storeCell } from "./variables.ts";

const PRIVATE_FIELDS: Region = "private fields";
const CLASS_MASK = 0xffff_0000;

/** Whether no array and no typed array could take the name for an index. */
function isPlainName({ runtime: { memory } }: Translation, atom: number): boolean {
  const text = textOfAtom(memory, atom);
  return stringOfAtom(memory, atom) !== undefined && /^[^\d-]/.test(text) && text !== "NaN" && text !== "Infinity";
}

function seenAs({ site: { index, flags } }: Translation, mask: number, wanted: number): Whereabouts {
  return { index, flags, mask, wanted };
}

function inheritedCell(t: Translation, start: Node, atom: number, seen: Whereabouts): Cell {
  return ownCell(t, inherit(t, start, atom, t.site.depth), t.b.i32(atom), seen, propertyRegion(atom));
}

/** The getter or the setter, which is 0 if there is none. */
function accessorOf(t: Translation, start: Node, atom: number, which: "get" | "set"): Node {
  const { base, offset, after = [] } = inheritedCell(t, start, atom, seenAs(t, FLAG_BYTE.type, FLAG_BYTE.accessor));
  const node = t.b.load("i32.load", base, offset + (which === "get" ? 0 : 4), STRUCTURE, ...after);
  node.holding = "inside";
  return node;
}

function inlineAccessor(
  t: Translation,
  profile: Profile,
  receiver: Value,
  atom: number,
  args: Value[],
): Value | undefined {
  const { b } = t;
  const start = asObject(t, receiver);
  const accessor = accessorOf(t, start, atom, args.length > 0 ? "set" : "get");
  // A reference of its own, made only once it is known not to be 0.
  const callee = b.add("copy", "i32", [accessor]);
  callee.after = [t.guard(accessor) ?? accessor];
  callee.holding = "borrowed";
  const after = requireFunction(t, callee, profile);
  const [ending, gap] = args.length > 0 ? [ENDING.drop, STACK_USE.setter] : [ENDING.push, STACK_USE.getter];
  const newTarget = constant(b, TAG.undefined);
  return t.inline(profile, { callee: object(callee), after, receiver: object(start), newTarget, args, ending, gap });
}

function typedLength(t: Translation, receiver: Value): Value {
  const { b, site } = t;
  const start = asObject(t, receiver);
  const isTyped = requireClass(t, start, site.receiverClass);
  t.guard(b.op("i32.eq", accessorOf(t, start, ATOM.length, "get"), t.runtime.builtIn("typedLength")));
  return int(b.load("i32.load", start, TYPED_ARRAY.count, TYPED_BOUNDS, isTyped));
}

export function textLength(t: Translation, text: Node, isText: Node | undefined): Node {
  const pointer = t.b.op("i32.wrap_i64", text);
  pointer.holding = "inside";
  // A string with one reference can grow in place.
  return t.b.op("i32.and", t.b.load("i32.load", pointer, STRING.length, STRUCTURE, isText), 0x7fff_ffff);
}

/** Undefined if it takes the engine to tell. */
function readDirectly(t: Translation, receiver: Value, atom: number): Value | undefined {
  const { b, site } = t;
  const kinds = expected(receiver, site.top);
  const isText = isOnly(kinds, TEXT);
  if (isText && atom === ATOM.length)
    return int(textLength(t, receiver.node, t.guard(hasTags(b, receiver.node, TAG.string, 2))));
  const { access } = site;
  if (kinds === KIND.object && site.callee === "builtIn typedLength" && access === "accessor" && atom === ATOM.length)
    return isTypedClass(site.receiverClass) ? typedLength(t, receiver) : undefined;
  if ((!isText && kinds !== KIND.object) || (access !== "data" && access !== "absent" && access !== "anyData"))
    return undefined;
  if (isText) t.guard(hasTags(b, receiver.node, TAG.string, 2));
  const start = isText ? b.i32(t.runtime.prototypeOf(MORE_CLASSES.String)) : asObject(t, receiver);
  if (access === "data") return fresh(loadCell(t, inheritedCell(t, start, atom, seenAs(t, FLAG_BYTE.type, 0))));
  if (access === "absent") {
    requireAbsent(t, start, atom, site.depth);
    return constant(b, TAG.undefined);
  }
  const slot = t.ask("findSlot", [start, atom], STRUCTURE);
  slot.holding = "inside";
  return fresh(loadValue(b, slot, 0, propertyRegion(atom), t.guard(slot)));
}

export function getProperty(t: Translation): void {
  const { b, site } = t;
  const { op, operand: atom } = site.point;
  const receiver = t.peek();
  if (op === "get_field") t.pop(1);
  const mayAssume = !site.isGeneral && isPlainName(t, atom);
  const value = mayAssume ? readDirectly(t, receiver, atom) : undefined;
  if (value) {
    t.push(value);
    return;
  }
  const getter = mayAssume && site.access === "accessor" && site.top === KIND.object ? inlinedCallee(t) : undefined;
  if (getter) {
    const result = inlineAccessor(t, getter, receiver, atom, []);
    if (result) t.push(result);
    return;
  }
  t.enterEngine();
  const self = boxed(b, receiver);
  const result = t.call("JS_GetPropertyInternal", [t.runtime.context, self, atom, self, 0]);
  t.throwIfException(result);
  t.push(fresh(result));
}

/** Guards that the object is a plain one that may get more properties. */
function requireOpen(t: Translation, target: Node): void {
  t.guard(hasBits(t.b, target, CLASS_MASK | OBJECT_BITS.extensible, (CLASS.Object << 16) | OBJECT_BITS.extensible));
}

function addProperty(t: Translation, target: Node, atom: Node, value: Value, region: Region): void {
  const cache = t.shapeCache;
  t.enterEngine();
  t.throwUnless(t.call("addProperty", [target, atom, retained(t.b, value), cache], [STRUCTURE, region]));
}

export function setProperty(t: Translation): void {
  const { b, site } = t;
  const { operand: atom } = site.point;
  const [receiver, value] = t.pop(2);
  const mayAssume = !site.isGeneral && isPlainName(t, atom) && expected(receiver, site.second) === KIND.object;
  const access = mayAssume ? site.access : undefined;
  if (access === "data") {
    storeCell(t, inheritedCell(t, asObject(t, receiver), atom, seenAs(t, STORE_MASK, FLAG_BYTE.writable)), value);
    return;
  }
  if (access === "add") {
    const target = asObject(t, receiver);
    requireOpen(t, target);
    requireAbsent(t, target, atom, site.depth);
    addProperty(t, target, b.i32(atom), value, propertyRegion(atom));
    return;
  }
  const setter = access === "accessor" ? inlinedCallee(t) : undefined;
  if (setter) return void inlineAccessor(t, setter, receiver, atom, [value]);
  t.enterEngine();
  const self = boxed(b, receiver);
  const inputs = [t.runtime.context, self, atom, retained(b, value), self, SET_FLAG.throwsIfStrict];
  t.throwUnless(b.op("i32.ge_s", t.call("JS_SetPropertyInternal", inputs), 0));
}

/** A private name is a symbol that each run of its class's definition makes anew. */
function atomOfSymbol(t: Translation, symbol: Node): Node {
  const { b } = t;
  const pointer = b.op("i32.wrap_i64", symbol);
  pointer.holding = "inside";
  return b.load("i32.load", pointer, ATOM_STRING.atom, undefined, t.guard(hasTags(b, symbol, TAG.symbol, 1)));
}

/** `define_field` and `define_private_field`. */
export function defineField(t: Translation): void {
  const { b, site } = t;
  const { op, operand, pops } = site.point;
  const isPrivate = op === "define_private_field";
  if (site.isGeneral || site.isUnusual || (!isPrivate && !isPlainName(t, operand))) {
    interpret(t);
    return;
  }
  const target = asObject(t, t.peek(pops - 1));
  const atom = isPrivate ? atomOfSymbol(t, boxed(b, t.peek(1))) : b.i32(operand);
  requireOpen(t, target);
  t.guard(b.not(findOwn(b, { object: target }, atom)));
  const operands = t.pop(pops - 1);
  addProperty(t, target, atom, operands[pops - 2], isPrivate ? PRIVATE_FIELDS : propertyRegion(operand));
}

/** `get_private_field` and `put_private_field`. */
export function usePrivateField(t: Translation): void {
  const { b, site } = t;
  if (site.isGeneral || site.access !== "data") {
    interpret(t);
    return;
  }
  const operands = t.pop(site.point.pops);
  const atom = atomOfSymbol(t, boxed(b, operands[operands.length - 1]));
  const cell = ownCell(t, { object: asObject(t, operands[0]) }, atom, seenAs(t, FLAG_BYTE.type, 0), PRIVATE_FIELDS);
  if (site.point.op === "get_private_field") t.push(fresh(loadCell(t, cell)));
  else storeCell(t, cell, operands[1]);
}

/** Before a private method is called: the object must have the brand of the method's class. */
export function checkBrand(t: Translation): void {
  const { b } = t;
  if (t.site.isGeneral) {
    interpret(t);
    return;
  }
  const method = asObject(t, t.peek());
  const home = b.follow(
    method,
    BYTECODE_FUNCTION.homeObject,
    STRUCTURE,
    requireClass(t, method, CLASS.bytecodeFunction),
  );
  const anywhere = { index: VARIES, flags: VARIES, mask: FLAG_BYTE.type, wanted: 0 };
  const brand = ownCell(
    t,
    { object: home, after: t.guard(home) },
    b.i32(ATOM.brand),
    anywhere,
    propertyRegion(ATOM.brand),
  );
  t.guard(findOwn(b, { object: asObject(t, t.peek(1)) }, atomOfSymbol(t, loadCell(t, brand))));
}

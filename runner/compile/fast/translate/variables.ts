// A variable that no inner function uses is just a node. The others lie in memory, where QuickJS has them.
import { FRAME } from "../../../engine/code-layout.ts";
import { textOfAtom } from "../../../engine/fast/objects.ts";
import { TAG, VALUE, VARIABLE } from "../../../engine/layout.ts";
import type { Place } from "../ir/builder.ts";
import type { Node, Region } from "../ir/graph.ts";
import { ANY, COUNTED, KIND } from "../watch/kinds.ts";
import { addAnything, calculate, numericPair } from "./arithmetic.ts";
import { interpret, runInstruction } from "./interpreted.ts";
import type { Activation, Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  constant,
  fresh,
  hasTags,
  int,
  isOfKinds,
  loadValue,
  narrowed,
  putValue,
  release,
  retained,
  takeValue,
} from "./values.ts";

/** A captured variable moves out of its frame when its scope ends. */
const VARIABLE_PLACES: Region = "variable places";
/** An import has another name in the module that changes it, so every store to a variable writes this too. */
const ANY_VARIABLE: Region = "any variable";

/** A value in memory. */
export interface Cell extends Place {
  /** The first is the one that a load reads. */
  readonly regions: readonly Region[];
  readonly after?: readonly (Node | undefined)[];
}

export function loadCell(t: Translation, { base, offset, regions, after = [] }: Cell): Node {
  return loadValue(t.b, base, offset, regions[0], ...after);
}

/** Makes no more guards after this. */
export function storeCell(t: Translation, cell: Cell, value: Value): void {
  const { b, site } = t;
  const old = loadCell(t, cell);
  const mayBeCounted = site.isGeneral || site.others === 0 || (site.others & COUNTED) !== 0;
  if (!mayBeCounted) t.check("requireUncounted", old);
  b.store("i64.store", cell.base, cell.offset, retained(b, value), ...cell.regions);
  if (mayBeCounted) release(b, old);
  t.changed();
}

export function placeOfSlot({ profile, arguments: args, variables }: Activation, slot: number): Place {
  const { argumentCount } = profile.bytecode;
  const [{ base, offset }, index] = slot < argumentCount ? [args, slot] : [variables, slot - argumentCount];
  return { base, offset: offset + index * VALUE.bytes };
}

function capturedCell({ activation }: Translation, slot: number): Cell | undefined {
  const { name, captured } = activation.profile.flow.slots[slot];
  return captured === undefined
    ? undefined
    : { ...placeOfSlot(activation, slot), regions: [`variable ${name}`, ANY_VARIABLE] };
}

function outerCell(t: Translation, index: number): Cell {
  const { name, isConstant } = t.activation.profile.bytecode.outerVariable(index);
  const base = t.b.follow(t.b.follow(t.outerVariables, 4 * index, undefined), VARIABLE.valueAddress, VARIABLE_PLACES);
  const regions = [`variable ${name}`, ANY_VARIABLE];
  return { base, offset: 0, regions: isConstant ? regions.reverse() : regions };
}

function cellOf(t: Translation): Cell | undefined {
  const { op, operand } = t.site.point;
  return op.includes("var") ? outerCell(t, operand) : capturedCell(t, operand);
}

function read(t: Translation, cell: Cell | undefined): Value {
  if (cell) return fresh(loadCell(t, cell), ANY | KIND.uninitialised);
  const value = t.state.slots[t.site.point.operand];
  if (!value) throw new Error("A dead variable is read");
  return value.form === "any" && value.node.op !== "constant" ? { ...value, isFresh: true } : value;
}

function write(t: Translation, cell: Cell | undefined, value: Value): void {
  if (cell) storeCell(t, cell, value);
  else t.state.slots[t.site.point.operand] = value;
}

function isUninitialised({ b }: Translation, value: Value): Node {
  return isOfKinds(b, value, KIND.uninitialised, (node) => hasTags(b, node, TAG.uninitialised, 1));
}

/** The bundler turns a module's `const` into `var`, so only its name hints that it will keep its value. */
function isLikelyFixed({ site, runtime, activation }: Translation): boolean {
  if (site.fixedInt < 0 || site.isGeneral) return false;
  const { name } = activation.profile.bytecode.outerVariable(site.point.operand);
  return /^[A-Z][A-Z\d_]*$/.test(textOfAtom(runtime.memory, name));
}

export function getVariable(t: Translation): void {
  const { site } = t;
  const { op } = site.point;
  const isGlobal = op === "get_var" || op === "get_var_undef";
  if (isGlobal && (site.isUnusual || site.isGeneral)) {
    interpret(t);
    return;
  }
  let value = read(t, cellOf(t));
  if (isLikelyFixed(t)) {
    t.guard(t.b.op("i64.eq", value.node, constant(t.b, TAG.int, site.fixedInt).node));
    t.push(int(t.b.i32(site.fixedInt)));
    return;
  }
  if (isGlobal || op.endsWith("check")) {
    // Most often this settles it.
    if (value.isFresh) value = narrowed(t, value, site.next);
    t.guard(t.b.not(isUninitialised(t, value)), isGlobal ? "assumption" : "exception");
    value = { ...value, kinds: value.kinds & ANY || ANY };
  }
  t.push(value);
}

export function setVariable(t: Translation): void {
  const { op } = t.site.point;
  const cell = cellOf(t);
  if (op.includes("check")) {
    const isEmpty = isUninitialised(t, read(t, cell));
    t.guard(op.endsWith("init") ? isEmpty : t.b.not(isEmpty), "exception");
  }
  const value = op === "set_loc_uninitialized" ? constant(t.b, TAG.uninitialised) : t.peek();
  if (op.startsWith("put")) t.pop(1);
  write(t, cell, value);
}

/** `inc_loc`, `dec_loc` and `add_loc`. */
export function changeVariable(t: Translation): void {
  const { b, site, activation, state } = t;
  const { op, operand } = site.point;
  const cell = cellOf(t);
  const old = read(t, cell);
  const [step] = op === "add_loc" ? t.pop(1) : [int(b.i32(1))];
  const pair = numericPair(t, old, step, [site.others, site.top]);
  const seen = site.others | (op === "add_loc" ? site.top : 0) | (site.isOutside ? KIND.double : 0);
  if (pair) {
    write(t, cell, calculate(t, op === "dec_loc" ? "sub" : "add", pair[0], pair[1], seen));
    return;
  }
  if (op === "add_loc" && !cell) {
    write(t, cell, addAnything(t, old, step));
    return;
  }
  if (cell) {
    runInstruction(t, op === "add_loc" ? [step] : []);
    return;
  }
  const place = placeOfSlot(activation, operand);
  t.enterEngine();
  t.setField(activation, FRAME.variables, b.addressOf(activation.variables));
  putValue(b, place, 0, retained(b, old));
  runInstruction(t, [], undefined, () => {
    state.slots[operand] = fresh(takeValue(b, place, 0));
  });
}

/** A loop's next turn gets a new variable. */
export function closeVariable(t: Translation): void {
  const { frame, profile } = t.activation;
  const { captured } = profile.flow.slots[t.site.point.operand];
  if (captured !== undefined) t.call("closeVariable", [t.b.addressOf(frame), captured], [VARIABLE_PLACES]);
}

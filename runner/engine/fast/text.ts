// Pieces of WebAssembly text for the build's side of fast code. `$context` and `$runtime` are the runtime module's globals.
import { BYTECODE } from "../code-layout.ts";
import { OBJECT, TAG } from "../layout.ts";
import { ENGINE_FUNCTIONS, type EngineFunction, exportName } from "./helpers.ts";
import { RECORD } from "./workspace.ts";

export const CONTEXT_ADDRESS = "(global.get $context)";
export const RUNTIME_ADDRESS = "(global.get $runtime)";
export const STACK_POINTER = "(global.get $stack)";

/** A number is a constant, a name is a local, and anything else is code already. */
export type Operand = string | number;

export function code(operand: Operand): string {
  if (typeof operand === "number") return `(i32.const ${operand})`;
  return operand.startsWith("$") ? `(local.get ${operand})` : operand;
}

export function op(name: string, ...operands: Operand[]): string {
  return `(${name} ${operands.map(code).join(" ")})`;
}

export function set(local: string, value: Operand): string {
  return op(`local.set ${local}`, value);
}

export function load(address: Operand, offset = 0, kind = "i32.load"): string {
  return op(`${kind} offset=${offset}`, address);
}

export function store(address: Operand, offset: number, value: Operand, kind = "i32.store"): string {
  return op(`${kind} offset=${offset}`, address, value);
}

export function loadValue(address: Operand, offset = 0): string {
  return load(address, offset, "i64.load");
}

export function storeValue(address: Operand, offset: number, value: Operand): string {
  return store(address, offset, value, "i64.store");
}

export function addTo(address: Operand, offset: number, amount: number): string {
  return store(address, offset, op("i32.add", load(address, offset), amount));
}

/** The address of an element of 8 bytes, or of `1 << shift`. */
export function element(start: Operand, index: Operand, shift = 3): string {
  return op("i32.add", start, op("i32.shl", index, shift));
}

export function when(condition: Operand, ...body: string[]): string {
  return `(if ${code(condition)} (then ${body.join(" ")}))`;
}

export function unless(condition: Operand, ...body: string[]): string {
  return when(op("i32.eqz", condition), ...body);
}

/** Each condition must be 0 or 1, and all are evaluated. */
export function all(...conditions: Operand[]): string {
  return conditions.map(code).reduce((left, right) => op("i32.and", left, right));
}

export function equal(left: Operand, right: Operand): string {
  return op("i32.eq", left, right);
}

export function engine(name: EngineFunction, ...operands: Operand[]): string {
  return op(`call $${exportName(ENGINE_FUNCTIONS[name])}`, ...operands);
}

export function constant(tag: number, payload = 0): string {
  return `(i64.const ${(BigInt(tag) << 32n) + BigInt(payload >>> 0)})`;
}

export function box(tag: number, payload: Operand): string {
  return op("i64.or", op("i64.extend_i32_u", payload), constant(tag));
}

export function payloadOf(value: Operand): string {
  return op("i32.wrap_i64", value);
}

export function tagOf(value: Operand): string {
  return payloadOf(op("i64.shr_u", value, "(i64.const 32)"));
}

export function hasTag(value: Operand, tag: number): string {
  return equal(tagOf(value), tag);
}

export function isDouble(value: Operand): string {
  return op("i32.gt_u", op("i32.sub", tagOf(value), TAG.bigInt), TAG.shortBigInt - TAG.bigInt);
}

export function classOf(object: Operand): string {
  return load(object, OBJECT.class, "i32.load16_u");
}

export function free(value: Operand): string {
  return engine("JS_FreeValue", CONTEXT_ADDRESS, value);
}

/** Add `RECORD.start` to this. */
export function recordOf(bytecode: Operand): string {
  return op("i32.shl", load(bytecode, BYTECODE.id, "i32.load16_u"), RECORD.shift);
}

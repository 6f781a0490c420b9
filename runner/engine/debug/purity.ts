// Tells, just before an instruction runs, whether it may change anything that existed before. Most expressions never
// reach such an instruction, and then there is nothing to undo.
import { OPCODES, type Opcode, SHORT_FORMS } from "../fast/opcodes.ts";
import { CLASS } from "../layout.ts";
import { ELEMENT_TYPES } from "./elements.ts";
import type { Probe } from "./probe.ts";
import type { Values } from "./values.ts";

// biome-ignore format: a table
const CHANGING: ReadonlySet<Opcode> = new Set<Opcode>([
  "put_var", "put_var_init", "put_ref_value", "put_field", "put_private_field", "put_array_el", "put_super_value",
  "put_var_ref", "set_var_ref", "put_var_ref_check", "put_var_ref_check_init", "delete", "delete_var", "with",
  "call_constructor", "init_ctor", "apply", "eval", "apply_eval", "import", "for_await_of_start", "iterator_next",
  "iterator_call", "yield", "await", "define_class", "define_class_computed",
]);

/** The built-in functions that only read, if their receiver is no iterator. */
const READING: ReadonlySet<unknown> = new Set(
  `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot imul log log10 log1p log2
  max min pow round sign sin sinh sqrt tan tanh trunc isNaN isFinite isInteger isSafeInteger isArray parseInt parseFloat is
  Number String Boolean BigInt toFixed toPrecision toString stringify keys values entries get has hasOwn at includes indexOf
  lastIndexOf slice concat join map filter some every find findIndex findLast findLastIndex reduce forEach flat flatMap
  toSorted toReversed startsWith endsWith charAt charCodeAt codePointAt padStart padEnd trim toUpperCase toLowerCase now`.split(
    /\s+/,
  ),
);
const PLAIN_CLASSES: ReadonlySet<number | undefined> = new Set([
  CLASS.Object,
  CLASS.Array,
  CLASS.cFunction,
  CLASS.Map,
  CLASS.Set,
  ...ELEMENT_TYPES.keys(),
]);

function isHarmlessCall(probe: Probe, values: Values, argumentCount: number, isMethod: boolean): boolean {
  const { memory } = probe;
  const objectAt = (fromEnd: number): number | undefined => memory.objectAt(probe.operand(fromEnd));
  const isHarmless = (callee: number): boolean => {
    const id = memory.classOf(callee);
    // A function in JavaScript is checked as it runs.
    return id === CLASS.bytecodeFunction || (id === CLASS.cFunction && READING.has(values.field(callee, "name")));
  };
  const callee = objectAt(argumentCount + 1);
  if (callee === undefined || memory.classOf(callee) === CLASS.bytecodeFunction) return true;
  if (!isHarmless(callee)) return false;
  // A built-in may call what it is given, or step an iterator.
  for (let fromEnd = 1; fromEnd <= argumentCount + (isMethod ? 2 : 0); fromEnd++) {
    const object = objectAt(fromEnd);
    if (object === undefined || isHarmless(object)) continue;
    const id = memory.classOf(object);
    if (!PLAIN_CLASSES.has(id) || (id === CLASS.cFunction && fromEnd <= argumentCount)) return false;
  }
  return true;
}

export function isHarmless(probe: Probe, values: Values, opcode: number): boolean {
  const { memory } = probe;
  const name = OPCODES[opcode];
  if (name === "for_of_start" || name === "append") {
    const walked = memory.objectAt(probe.operand(1));
    return (
      walked === undefined || (PLAIN_CLASSES.has(memory.classOf(walked)) && memory.classOf(walked) !== CLASS.Object)
    );
  }
  if (!name.includes("call") || CHANGING.has(name)) return !CHANGING.has(name);
  const count = opcode >= SHORT_FORMS.call ? opcode - SHORT_FORMS.call : memory.view.getUint16(probe.pc + 1, true);
  return isHarmlessCall(probe, values, count, name.endsWith("method"));
}

// The runtime's helpers for single values, as WebAssembly text. None takes a reference over, or runs JavaScript.
import { ATOM_KIND_SHIFT, ATOM_STRING } from "../code-layout.ts";
import { COLLECTABLE, DOUBLE_BIAS, RUNTIME, STRING, TAG, VALUE } from "../layout.ts";
import {
  addTo,
  all,
  box,
  CONTEXT_ADDRESS,
  constant,
  element,
  engine,
  hasTag,
  isDouble,
  load,
  op,
  payloadOf,
  RUNTIME_ADDRESS,
  set,
  storeValue,
  when,
} from "./text.ts";
import { SCRATCH_ARGUMENTS } from "./workspace.ts";

const double = (value: number): string => `(f64.const ${value})`;
const BIAS = `(i64.const ${DOUBLE_BIAS})`;

/** Adds a reference. */
const KEEP = `(func $keep (param $value i64) (result i64)
  ${when(op("i64.ge_u", "$value", constant(TAG.bigInt)), addTo(payloadOf("$value"), COLLECTABLE.references, 1))}
  (local.get $value))`;

const IS_TRUTHY = `(func (export "isTruthy") (param $value i64) (result i32)
  ${op("i32.ne", engine("JS_ToBoolFree", CONTEXT_ADDRESS, op("call $keep", "$value")), 0)})`;

const isAtom = (value: string): string =>
  op("i32.ge_u", load(payloadOf(value), ATOM_STRING.kind), 1 << ATOM_KIND_SHIFT);
const lengthOf = (value: string): string => op("i32.shl", load(payloadOf(value), STRING.length), 1);

const STRICTLY_EQUALS = `(func (export "strictlyEquals") (param $left i64) (param $right i64) (result i32)
  ${when(
    all(hasTag("$left", TAG.string), hasTag("$right", TAG.string)),
    when(op("i64.eq", "$left", "$right"), op("return", 1)),
    when(op("i32.ne", lengthOf("$left"), lengthOf("$right")), op("return", 0)),
    when(all(isAtom("$left"), isAtom("$right")), op("return", 0)),
  )}
  ${when(op("i32.or", hasTag("$left", TAG.object), hasTag("$right", TAG.object)), op("return", op("i64.eq", "$left", "$right")))}
  ${engine("js_strict_eq2", CONTEXT_ADDRESS, op("call $keep", "$left"), op("call $keep", "$right"), 0)})`;

/** The engine keeps these strings for good, so the result needs no reference. */
const TYPE_OF = `(func (export "typeOf") (param $value i64) (result i64)
  ${box(TAG.string, load(element(load(RUNTIME_ADDRESS, RUNTIME.atoms), engine("js_operator_typeof", CONTEXT_ADDRESS, "$value"), 2)))})`;

const isWhole = (value: string): string =>
  all(
    op("f64.ge", value, double(1)),
    op("f64.lt", value, double(2 ** 63)),
    op("f64.eq", op("f64.floor", value), value),
  );

/** `%`. The C library's goes a bit at a time. */
const REMAINDER = `(func (export "remainder") (param $left f64) (param $right f64) (result f64)
  ${when(
    all(isWhole("$left"), isWhole("$right")),
    op(
      "return",
      op("f64.convert_i64_s", op("i64.rem_s", op("i64.trunc_f64_s", "$left"), op("i64.trunc_f64_s", "$right"))),
    ),
  )}
  ${engine("fmod", "$left", "$right")})`;

/** Sets `${name}Square` to the rounded square, and `${name}Error` to what the rounding lost (Dekker's product). */
function exactSquare(name: string): string {
  return [
    set("$high", op("f64.mul", name, double(2 ** 27 + 1))),
    set("$high", op("f64.add", "$high", op("f64.sub", name, "$high"))),
    set("$low", op("f64.sub", name, "$high")),
    set(`${name}Square`, op("f64.mul", name, name)),
    set(
      `${name}Error`,
      op(
        "f64.add",
        op("f64.mul", "$low", "$low"),
        op(
          "f64.add",
          op("f64.mul", op("f64.add", "$high", "$high"), "$low"),
          op("f64.sub", op("f64.mul", "$high", "$high"), `${name}Square`),
        ),
      ),
    ),
  ].join(" ");
}

/** `Math.hypot` of two numbers. For ordinary sizes it rounds just where the engine's does, and else it calls that. */
const HYPOT = `(func (export "hypot") (param $x f64) (param $y f64) (result f64)
  (local $large f64) (local $small f64) (local $high f64) (local $low f64) (local $value i64)
  (local $largeSquare f64) (local $largeError f64) (local $smallSquare f64) (local $smallError f64)
  ${set("$large", op("f64.max", op("f64.abs", "$x"), op("f64.abs", "$y")))}
  ${set("$small", op("f64.min", op("f64.abs", "$x"), op("f64.abs", "$y")))}
  ${when(op("f64.eq", "$small", double(0)), op("return", "$large"))}
  ${when(
    all(
      op("f64.lt", "$large", double(1e100)),
      op("f64.gt", "$small", double(1e-100)),
      op("f64.lt", "$large", op("f64.mul", "$small", double(2 ** 60))),
    ),
    exactSquare("$large"),
    exactSquare("$small"),
    op(
      "return",
      op(
        "f64.sqrt",
        op("f64.add", op("f64.add", op("f64.add", "$smallError", "$largeError"), "$smallSquare"), "$largeSquare"),
      ),
    ),
  )}
  ${["$x", "$y"]
    .map((name, index) => {
      const canonical = op("select", name, "(f64.const nan)", op("f64.eq", name, name));
      return storeValue(
        SCRATCH_ARGUMENTS,
        index * VALUE.bytes,
        op("i64.sub", op("i64.reinterpret_f64", canonical), BIAS),
      );
    })
    .join(" ")}
  ${set("$value", engine("js_math_hypot", CONTEXT_ADDRESS, constant(TAG.undefined), 2, SCRATCH_ARGUMENTS))}
  ${op("select", op("f64.reinterpret_i64", op("i64.add", "$value", BIAS)), op("f64.convert_i32_s", payloadOf("$value")), isDouble("$value"))})`;

export const VALUE_CODE = [KEEP, IS_TRUTHY, STRICTLY_EQUALS, TYPE_OF, REMAINDER, HYPOT];

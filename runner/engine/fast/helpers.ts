// The functions that compiled code calls. No JavaScript in the sandbox can reach them.

/** QuickJS's own functions, by their indices in the pinned binary. */
export const ENGINE_FUNCTIONS = {
  JS_CallInternal: 221,
  JS_CallConstructorInternal: 536,
  js_call_c_function: 1036,
  JS_GetPropertyInternal: 24,
  JS_SetPropertyInternal: 161,
  JS_GetPropertyValue: 80,
  JS_SetPropertyValue: 248,
  JS_TryGetPropertyInt64: 92,
  JS_DefinePropertyValueInt64: 100,
  JS_DefineObjectName: 743,
  JS_ArraySpeciesCreate: 319,
  JS_IteratorNext: 57,
  JS_AtomToString: 51,
  JS_ToBoolFree: 45,
  JS_NewObject: 103,
  JS_NewArray: 66,
  JS_FreeValue: 19,
  __JS_FreeValueRT: 463,
  js_malloc: 39,
  js_realloc: 180,
  js_free: 1060,
  js_free_shape: 284,
  js_add_slow: 738,
  js_strict_eq2: 162,
  js_operator_typeof: 530,
  js_poll_interrupts: 127,
  js_closure: 537,
  js_closure2: 532,
  js_create_from_ctor: 86,
  js_create_array_iterator: 740,
  add_property: 126,
  add_fast_array_element: 524,
  expand_fast_array: 281,
  close_var_ref: 748,
  close_var_refs: 732,
  map_find_record: 153,
  js_math_hypot: 1298,
  js_math_random: 1297,
  js_pow: 1300,
  fmod: 544,
} as const;

export type EngineFunction = keyof typeof ENGINE_FUNCTIONS;

/** The name under which the build exports one of the binary's functions. */
export function exportName(index: number): string {
  return `f${index}`;
}

/** Parameters, then the result after ">": i for i32, v for a value (i64), d for f64. */
export type Signature = `${string}>${"i" | "v" | "d" | ""}`;

/** (context, function, this, new.target, count, arguments, `CALL_FLAG`s) */
export const CALL_SIGNATURE: Signature = "ivvviii>v";
/** (frame), for code that takes over a running loop. It gives an exception, or else 0. */
export const LOOP_SIGNATURE: Signature = "i>v";

/** Those that are not QuickJS's are described in call-code.ts, object-code.ts and value-code.ts. */
export const HELPERS = {
  JS_CallInternal: CALL_SIGNATURE,
  JS_CallConstructorInternal: "ivviii>v",
  js_call_c_function: "ivviii>v",
  JS_GetPropertyInternal: "ivivi>v",
  JS_SetPropertyInternal: "ivivvi>i",
  JS_GetPropertyValue: "ivv>v",
  JS_SetPropertyValue: "ivvvi>i",
  JS_DefineObjectName: "ivi>i",
  __JS_FreeValueRT: "iv>",
  js_add_slow: "ii>i",
  js_math_random: "ivii>v",
  js_pow: "dd>d",
  add_fast_array_element: "iivi>i",
  close_var_refs: "iii>",
  interpret: CALL_SIGNATURE,
  resume: "i>v",
  poll: "i>i",
  findSlot: "ii>i",
  findMapEntry: "iv>i",
  isInstance: "vii>i",
  isTruthy: "v>i",
  strictlyEquals: "vv>i",
  typeOf: "v>v",
  remainder: "dd>d",
  hypot: "dd>d",
  newObject: "ii>v",
  newInstance: "iii>v",
  newArray: "ii>v",
  newClosure: "iiii>v",
  addProperty: "iivi>i",
  closeVariable: "ii>",
  iterate: "vvi>v",
  visitArray: "iivvi>v",
} as const satisfies Record<string, Signature>;

export type Helper = keyof typeof HELPERS;

/** The methods of arrays that `visitArray` stands in for, by its last argument. */
export const ARRAY_VISITS = ["every", "some", "forEach", "map", "filter", "find", "findIndex", "reduce"] as const;

// The runtime's helpers that make objects and look into them, as WebAssembly text.
import {
  ATOM,
  BYTECODE,
  BYTECODE_FLAG,
  FRAME,
  INNER_TAG,
  MAP_CHAIN,
  MAP_HASH,
  OBJECT_BITS,
  OBJECT_BYTES,
  SET_FLAG,
  SHAPE_HASH,
  WEAK_REFERENCES,
} from "../code-layout.ts";
import {
  ARRAY,
  BLOCK,
  BYTECODE_FUNCTION,
  CLASS,
  COLLECTABLE,
  DOUBLE_BIAS,
  LINK,
  MAP_ENTRY,
  OBJECT,
  PROPERTY,
  PROPERTY_FLAG,
  PROPERTY_FLAG_SHIFT,
  RUNTIME,
  SHAPE,
  TAG,
  VALUE,
} from "../layout.ts";
import {
  addTo,
  all,
  box,
  CONTEXT_ADDRESS,
  classOf,
  constant,
  element,
  engine,
  equal,
  free,
  hasTag,
  isDouble,
  load,
  loadValue,
  type Operand,
  op,
  payloadOf,
  RUNTIME_ADDRESS,
  set,
  store,
  storeValue,
  unless,
  when,
} from "./text.ts";
import { SHAPE_CACHE, UNDEFINED_SLOT } from "./workspace.ts";

/** Holding a shape makes QuickJS copy it for the next property, which must not get slow. */
const MOST_CACHED_PROPERTIES = 64;
const EXCEPTION = constant(TAG.exception);
const NEGATIVE_ZERO = `(i64.const ${(1n << 63n) - DOUBLE_BIAS})`;
/** A property's fields, from its shape and its index counted from 1. */
const ENTRY = SHAPE.properties - PROPERTY.bytes;

const retain = (block: Operand): string => addTo(block, COLLECTABLE.references, 1);
const shapeOf = (object: Operand): string => load(object, OBJECT.shape);
const isExotic = (object: Operand): string =>
  equal(
    op("i32.and", load(object, OBJECT_BITS.offset), OBJECT_BITS.exotic | OBJECT_BITS.fastArray),
    OBJECT_BITS.exotic,
  );

/** The address of a data property that an object has or inherits, `UNDEFINED_SLOT` if there is none, or 0 if code must run. */
const FIND_SLOT = `(func $findSlot (export "findSlot") (param $object i32) (param $atom i32) (result i32)
  (local $shape i32) (local $index i32) (local $flags i32)
  (loop $inherit
    ${set("$shape", shapeOf("$object"))}
    ${set("$index", load(element("$shape", op("i32.xor", op("i32.and", "$atom", load("$shape", SHAPE_HASH.mask)), -1), 2)))}
    (loop $chain ${when(
      "$index",
      set("$flags", load(element("$shape", "$index"), ENTRY + PROPERTY.flags)),
      when(
        equal(load(element("$shape", "$index"), ENTRY + PROPERTY.atom), "$atom"),
        when(op("i32.and", "$flags", PROPERTY_FLAG.lazy << PROPERTY_FLAG_SHIFT), op("return", 0)),
        op("return", element(load("$object", OBJECT.values), op("i32.sub", "$index", 1))),
      ),
      set("$index", op("i32.and", "$flags", SHAPE_HASH.chainMask)),
      "(br $chain)",
    )})
    ${when(isExotic("$object"), op("return", 0))}
    ${op("br_if $inherit", op("local.tee $object", load("$shape", SHAPE.prototype)))})
  (i32.const ${UNDEFINED_SLOT}))`;

/** `value instanceof type`, or -1 if code must run. `$hasInstance` is that of `Function.prototype`. */
const IS_INSTANCE = `(func (export "isInstance") (param $value i64) (param $type i32) (param $hasInstance i32) (result i32)
  (local $slot i32) (local $object i32)
  ${when(op("i32.gt_u", op("i32.sub", classOf("$type"), CLASS.cFunction), 1), op("return", -1))}
  ${set("$slot", op("call $findSlot", "$type", ATOM.hasInstance))}
  ${when(op("i64.ne", loadValue("$slot"), box(TAG.object, "$hasInstance")), op("return", -1))}
  ${unless(hasTag("$value", TAG.object), op("return", 0))}
  ${set("$slot", op("call $findSlot", "$type", ATOM.prototype))}
  ${unless(equal(load("$slot", VALUE.tag), TAG.object), op("return", -1))}
  ${set("$object", payloadOf("$value"))}
  (loop $inherit
    ${unless(load(shapeOf("$object"), SHAPE.prototype), op("return", op("i32.sub", 0, isExotic("$object"))))}
    ${set("$object", load(shapeOf("$object"), SHAPE.prototype))}
    ${op("br_if $inherit", op("i32.ne", "$object", load("$slot")))})
  (i32.const 1))`;

/** The entry of a `Map` or a `Set`, or 0. Integers and objects are hashed here, as QuickJS hashes them. */
const FIND_MAP_ENTRY = `(func (export "findMapEntry") (param $state i32) (param $key i64) (result i32) (local $entry i32)
  ${when(op("i64.eq", "$key", NEGATIVE_ZERO), set("$key", constant(TAG.int)))}
  (block $general
    (if ${hasTag("$key", TAG.int)}
      (then ${set(
        "$entry",
        payloadOf(
          op(
            "i64.shr_u",
            op(
              "i64.mul",
              op("i64.xor", op("i64.reinterpret_f64", op("f64.convert_i32_s", payloadOf("$key"))), "(i64.const 8)"),
              "(i64.const 0x61c8864680b583eb)",
            ),
            op("i64.extend_i32_u", op("i32.sub", 64, load("$state", MAP_HASH.bits))),
          ),
        ),
      )})
      (else
        ${op("br_if $general", op("i32.eqz", hasTag("$key", TAG.object)))}
        ${set(
          "$entry",
          op(
            "i32.shr_u",
            op("i32.mul", op("i32.xor", payloadOf("$key"), TAG.object), 0x61c88647),
            op("i32.sub", 32, load("$state", MAP_HASH.bits)),
          ),
        )}))
    ${set("$entry", load(element(load("$state", MAP_HASH.table), "$entry", 2)))}
    (loop $chain
      ${unless("$entry", op("return", 0))}
      ${unless(
        load("$entry", MAP_CHAIN.isEmpty, "i32.load8_u"),
        when(op("i64.eq", loadValue("$entry", MAP_ENTRY.key), "$key"), op("return", "$entry")),
        op("br_if $general", isDouble(loadValue("$entry", MAP_ENTRY.key))),
      )}
      ${set("$entry", load("$entry", MAP_CHAIN.next))}
      (br $chain)))
  ${engine("map_find_record", CONTEXT_ADDRESS, "$state", "$key")})`;

/** Has a slot of a shape cache hold this shape, or nothing if the shape may change. */
const HOLD_SHAPE = `(func $holdShape (param $slot i32) (param $shape i32) (local $old i32)
  ${when("$shape", unless(load("$shape", SHAPE_HASH.isShared, "i32.load8_u"), set("$shape", 0)))}
  ${when("$shape", retain("$shape"))}
  ${set("$old", load("$slot"))}
  ${store("$slot", 0, "$shape")}
  ${when("$old", engine("js_free_shape", RUNTIME_ADDRESS, "$old"))})`;

/** An object whose values are yet to be set, with room for at least `$room` of them. */
const ALLOCATE = `(func $allocate (param $shape i32) (param $class i32) (param $room i32) (result i64)
  (local $object i32) (local $values i32) (local $link i32) (local $head i32)
  ${when(op("i32.lt_u", "$room", load("$shape", SHAPE.capacity)), set("$room", load("$shape", SHAPE.capacity)))}
  ${unless(op("local.tee $object", engine("js_malloc", CONTEXT_ADDRESS, OBJECT_BYTES)), op("return", EXCEPTION))}
  ${unless(
    op("local.tee $values", engine("js_malloc", CONTEXT_ADDRESS, op("i32.shl", "$room", 3))),
    engine("js_free", op("i32.add", RUNTIME_ADDRESS, RUNTIME.allocator), "$object"),
    op("return", EXCEPTION),
  )}
  ${retain("$shape")}
  ${store("$object", COLLECTABLE.references, 1)}
  ${store("$object", OBJECT_BITS.offset, op("i32.or", op("i32.shl", "$class", 16), OBJECT_BITS.extensible))}
  ${store("$object", WEAK_REFERENCES, 0)}
  ${store("$object", OBJECT.shape, "$shape")}
  ${store("$object", OBJECT.values, "$values")}
  ${store("$object", BYTECODE_FUNCTION.bytecode, 0)}
  ${set("$link", op("i32.add", "$object", COLLECTABLE.link))}
  ${set("$head", op("i32.add", RUNTIME_ADDRESS, RUNTIME.collectables))}
  ${store(load("$head", LINK.previous), LINK.next, "$link")}
  ${store("$link", LINK.previous, load("$head", LINK.previous))}
  ${store("$link", LINK.next, "$head")}
  ${store("$head", LINK.previous, "$link")}
  ${box(TAG.object, "$object")})`;

const CACHED = load("$cache", SHAPE_CACHE.to);
const cacheShapeOf = (made: string): string =>
  `${set("$made", made)}
  ${when(hasTag("$made", TAG.object), op("call $holdShape", op("i32.add", "$cache", SHAPE_CACHE.to), shapeOf(payloadOf("$made"))))}
  (local.get $made)`;

/** `{}` */
const NEW_OBJECT = `(func (export "newObject") (param $cache i32) (param $room i32) (result i64) (local $made i64)
  ${when(CACHED, op("return", op("call $allocate", CACHED, CLASS.Object, "$room")))}
  ${cacheShapeOf(engine("JS_NewObject", CONTEXT_ADDRESS))})`;

/** The `this` of a constructor, where `new.target` is a bytecode function with a `prototype` of its own. */
const NEW_INSTANCE = `(func (export "newInstance") (param $target i32) (param $cache i32) (param $room i32) (result i64)
  (local $made i64)
  ${when(
    CACHED,
    when(
      op(
        "i64.eq",
        loadValue(op("call $findSlot", "$target", ATOM.prototype)),
        box(TAG.object, load(CACHED, SHAPE.prototype)),
      ),
      op("return", op("call $allocate", CACHED, CLASS.Object, "$room")),
    ),
  )}
  ${cacheShapeOf(engine("js_create_from_ctor", CONTEXT_ADDRESS, box(TAG.object, "$target"), CLASS.Object))})`;

/** An array literal. It takes the values over. */
const NEW_ARRAY = `(func (export "newArray") (param $values i32) (param $count i32) (result i64)
  (local $made i64) (local $array i32) (local $at i32)
  ${set("$made", engine("JS_NewArray", CONTEXT_ADDRESS))}
  ${unless("$count", op("return", "$made"))}
  ${set("$array", payloadOf("$made"))}
  ${when("$array", when(engine("expand_fast_array", CONTEXT_ADDRESS, "$array", "$count"), free("$made"), set("$array", 0)))}
  (loop $copy
    (if (local.get $array)
      (then ${storeValue(element(load("$array", ARRAY.elements), "$at"), 0, loadValue(element("$values", "$at")))})
      (else ${free(loadValue(element("$values", "$at")))}))
    ${op("br_if $copy", op("i32.lt_u", op("local.tee $at", op("i32.add", "$at", 1)), "$count"))})
  ${unless("$array", op("return", EXCEPTION))}
  ${store("$array", ARRAY.count, "$count")}
  ${store(load("$array", OBJECT.values), VALUE.payload, "$count")}
  (local.get $made))`;

const BYTECODE_NAME = load("$bytecode", BYTECODE.name);

/** A function that is no generator. Its properties are `length`, `name`, and perhaps a `prototype` that is made later. */
const NEW_CLOSURE = `(func (export "newClosure") (param $bytecode i32) (param $outer i32) (param $frame i32) (param $cache i32)
  (result i64) (local $made i64) (local $values i32)
  ${retain("$bytecode")}
  ${unless(CACHED, op("return", `(block (result i64) ${cacheShapeOf(engine("js_closure", CONTEXT_ADDRESS, box(INNER_TAG.bytecode, "$bytecode"), "$outer", "$frame", 0))})`))}
  ${set("$made", op("call $allocate", CACHED, CLASS.bytecodeFunction, 0))}
  ${when(hasTag("$made", TAG.exception), addTo("$bytecode", COLLECTABLE.references, -1), op("return", EXCEPTION))}
  ${set("$values", load(payloadOf("$made"), OBJECT.values))}
  ${storeValue("$values", 0, load("$bytecode", BYTECODE.declaredLength, "i64.load16_u"))}
  ${storeValue("$values", VALUE.bytes, engine("JS_AtomToString", CONTEXT_ADDRESS, op("select", BYTECODE_NAME, ATOM.empty, BYTECODE_NAME)))}
  ${when(
    op("i32.and", load("$bytecode", BYTECODE.flags, "i32.load8_u"), BYTECODE_FLAG.hasPrototype),
    addTo(payloadOf("$made"), OBJECT_BITS.offset, OBJECT_BITS.isConstructor),
    retain(CONTEXT_ADDRESS),
    storeValue("$values", 2 * VALUE.bytes, op("i64.extend_i32_u", CONTEXT_ADDRESS)),
  )}
  ${engine("js_closure2", CONTEXT_ADDRESS, "$made", "$bytecode", "$outer", "$frame", 0)})`;

const FROM_SLOT = op("i32.add", "$cache", SHAPE_CACHE.from);
const TO_SLOT = op("i32.add", "$cache", SHAPE_CACHE.to);
const VALUES_BYTES = op("i32.shl", load("$to", SHAPE.capacity), 3);
const USABLE_BYTES = op(
  "i32.sub",
  op("i32.and", load(op("i32.sub", "$values", BLOCK.sizeBefore)), BLOCK.sizeMask),
  BLOCK.sizeBefore,
);

/** Gives an extensible plain object a property that it lacks, and takes the value over. 0 if memory is full. */
const ADD_PROPERTY = `(func (export "addProperty") (param $object i32) (param $atom i32) (param $value i64) (param $cache i32)
  (result i32) (local $from i32) (local $to i32) (local $values i32) (local $slot i32)
  ${set("$from", shapeOf("$object"))}
  ${set("$to", CACHED)}
  (block $full
    ${when(
      all(
        equal("$from", load("$cache", SHAPE_CACHE.from)),
        equal(load(element("$to", load("$to", SHAPE.count)), ENTRY + PROPERTY.atom), "$atom"),
      ),
      set("$values", load("$object", OBJECT.values)),
      when(
        op("i32.gt_u", VALUES_BYTES, USABLE_BYTES),
        op(
          "br_if $full",
          op("i32.eqz", op("local.tee $values", engine("js_realloc", CONTEXT_ADDRESS, "$values", VALUES_BYTES))),
        ),
        store("$object", OBJECT.values, "$values"),
      ),
      retain("$to"),
      addTo("$from", COLLECTABLE.references, -1),
      store("$object", OBJECT.shape, "$to"),
      storeValue(element("$values", load("$from", SHAPE.count)), 0, "$value"),
      op("return", 1),
    )}
    ${op("call $holdShape", TO_SLOT, 0)}
    ${op("call $holdShape", FROM_SLOT, op("select", "$from", 0, op("i32.lt_u", load("$from", SHAPE.count), MOST_CACHED_PROPERTIES)))}
    ${set("$slot", engine("add_property", CONTEXT_ADDRESS, "$object", "$atom", SET_FLAG.plain))}
    ${op("br_if $full", op("i32.eqz", "$slot"))}
    ${storeValue("$slot", 0, "$value")}
    ${when(load("$cache", SHAPE_CACHE.from), op("call $holdShape", TO_SLOT, shapeOf("$object")))}
    ${op("return", 1)})
  ${free("$value")}
  (i32.const 0))`;

/** Ends a captured variable's scope: the functions that have it keep its value, and the frame starts a new one. */
const CLOSE_VARIABLE = `(func (export "closeVariable") (param $frame i32) (param $index i32) (local $slot i32)
  ${set("$slot", element(load("$frame", FRAME.captured), "$index", 2))}
  ${when(load("$slot"), engine("close_var_ref", RUNTIME_ADDRESS, "$frame", load("$slot")), store("$slot", 0, 0))})`;

export const OBJECT_CODE = [
  FIND_SLOT,
  IS_INSTANCE,
  FIND_MAP_ENTRY,
  HOLD_SHAPE,
  ALLOCATE,
  NEW_OBJECT,
  NEW_INSTANCE,
  NEW_ARRAY,
  NEW_CLOSURE,
  ADD_PROPERTY,
  CLOSE_VARIABLE,
];

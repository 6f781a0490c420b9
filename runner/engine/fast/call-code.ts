// The runtime's helpers for calls, as WebAssembly text.
import {
  ARRAY_ITERATOR,
  CALL_FLAG,
  FRAME,
  FRAME_OFFSET,
  ITERATE_VALUES,
  MORE_CLASSES,
  OBJECT_BITS,
  RUNTIME_STACK,
  SET_FLAG,
  STACK_USE,
} from "../code-layout.ts";
import { ARRAY, BYTECODE_FUNCTION, CLASS, CONTEXT, OBJECT, TAG, VALUE } from "../layout.ts";
import { ARRAY_VISITS } from "./helpers.ts";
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
  load,
  loadValue,
  op,
  payloadOf,
  RUNTIME_ADDRESS,
  recordOf,
  STACK_POINTER,
  set,
  store,
  storeValue,
  unless,
  when,
} from "./text.ts";
import { ENDING, RECORD, RESUME, RESUME_FLAG, STACK_TOP } from "./workspace.ts";

export const CALL_PARAMETERS = `(param $caller i32) (param $callee i64) (param $this i64) (param $newTarget i64)
  (param $count i32) (param $arguments i32) (param $flags i32) (result i64)`;
const PASSED_ON = ["$caller", "$callee", "$this", "$newTarget", "$count", "$arguments", "$flags"];
const UNDEFINED = constant(TAG.undefined);
const EXCEPTION = constant(TAG.exception);

/** Does as JS_CallInternal, without the large native frame that it would add to a call of fast code. */
const CALL = `(func $call ${CALL_PARAMETERS} (local $record i32)
  ${when(
    hasTag("$callee", TAG.object),
    when(
      equal(classOf(payloadOf("$callee")), CLASS.bytecodeFunction),
      set("$record", recordOf(load(payloadOf("$callee"), BYTECODE_FUNCTION.bytecode))),
      when(
        all(
          op("i32.lt_u", op("i32.sub", STACK_TOP, STACK_POINTER), load("$record", RECORD.start + RECORD.room)),
          op("i32.gt_s", load("$caller", CONTEXT.pollCountdown), 1),
        ),
        addTo("$caller", CONTEXT.pollCountdown, -1),
        op("return", op("call_indirect (type $entry)", ...PASSED_ON, load("$record", RECORD.start + RECORD.entry))),
      ),
    ),
  )}
  ${engine("JS_CallInternal", ...PASSED_ON)})`;

/** The entry of a function that has no id yet. The host gives it one, and the functions inside it too. */
const FIRST_CALL = `(func (export "firstCall") ${CALL_PARAMETERS}
  ${op("call $identify", load(payloadOf("$callee"), BYTECODE_FUNCTION.bytecode))}
  ${op("call $call", ...PASSED_ON)})`;

const field = (offset: number): string => load("$frame", offset);
const ends = (ending: number): string => equal("$ending", ending);

/** Has the host rebuild the frames of a guard that failed, and interprets each to its end, the innermost first. */
const RESUME_FRAMES = `(func (export "resume") (param $guard i32) (result i64)
  (local $frame i32) (local $caller i32) (local $ending i32) (local $callerPc i32) (local $arguments i32) (local $held i32)
  (local $callee i64) (local $this i64) (local $newTarget i64) (local $result i64)
  ${set("$frame", op("call $rebuild", "$guard"))}
  (loop $next
    ${set("$ending", field(RESUME.ending))}
    ${op("global.set $stack", field(RESUME.stackBottom))}
    ${when(
      ends(ENDING.suspended),
      store(RUNTIME_ADDRESS, RUNTIME_STACK.frame, "$frame"),
      op("return", op("select", EXCEPTION, "(i64.const 0)", op("i32.and", field(RESUME.flags), RESUME_FLAG.throwing))),
    )}
    ${set("$caller", field(FRAME.caller))}
    ${set("$callerPc", field(RESUME.callerPc))}
    ${set("$arguments", field(RESUME.arguments))}
    ${set("$held", field(RESUME.heldArguments))}
    ${set("$callee", loadValue("$frame", FRAME.callee))}
    ${set("$this", loadValue("$frame", RESUME.receiver))}
    ${set("$newTarget", loadValue("$frame", RESUME.newTarget))}
    ${set(
      "$result",
      op(
        "call $interpret",
        ...["$frame", UNDEFINED, "$this", "$newTarget"],
        ...[field(RESUME.argumentCount), "$arguments", field(RESUME.flags)],
      ),
    )}
    ${when(all(ends(ENDING.construct), hasTag("$result", TAG.undefined)), set("$result", op("call $keep", "$this")))}
    ${free("$callee")} ${free("$this")} ${free("$newTarget")}
    ${when(ends(ENDING.return), "(return (local.get $result))")}
    (loop $arguments
      ${when("$held", set("$held", op("i32.sub", "$held", 1)), free(loadValue(element("$arguments", "$held"))), "(br $arguments)")})
    ${set("$frame", "$caller")}
    ${when(hasTag("$result", TAG.exception), store("$frame", RESUME.flags, RESUME_FLAG.resume | RESUME_FLAG.throwing), "(br $next)")}
    ${store("$frame", FRAME.pc, "$callerPc")}
    ${when(ends(ENDING.drop), free("$result"), "(br $next)")}
    ${storeValue(field(FRAME.operandsEnd), 0, "$result")}
    ${addTo("$frame", FRAME.operandsEnd, VALUE.bytes)}
    (br $next))
  unreachable)`;

/** The host shows QuickJS the frames of a guard, and lets it poll. Not 0 if the cart is to stop. */
const POLL = `(func (export "poll") (param $guard i32) (result i32) ${op("call $pollWithFrames", "$guard")})`;

const isFastArray = (object: string): string =>
  all(
    equal(classOf(object), CLASS.Array),
    op("i32.ne", op("i32.and", load(object, OBJECT_BITS.offset), OBJECT_BITS.fastArray), 0),
  );

/** The next value of an iterator, an exception, or "uninitialised" at its end. `$arrayNext` is the arrays' own `next`. */
const ITERATE = `(func (export "iterate") (param $iterator i64) (param $next i64) (param $arrayNext i32) (result i64)
  (local $state i32) (local $array i32) (local $done i32) (local $value i64)
  ${when(hasTag("$iterator", TAG.undefined), op("return", constant(TAG.uninitialised)))}
  (block $general
    ${op("br_if $general", op("i64.ne", "$next", box(TAG.object, "$arrayNext")))}
    ${op("br_if $general", op("i32.ne", classOf(payloadOf("$iterator")), MORE_CLASSES.ArrayIterator))}
    ${set("$state", load(payloadOf("$iterator"), ARRAY_ITERATOR.state))}
    ${op("br_if $general", op("i32.ne", load("$state", ARRAY_ITERATOR.kind), ITERATE_VALUES))}
    ${op("br_if $general", op("i32.ne", load("$state", ARRAY_ITERATOR.array + VALUE.tag), TAG.object))}
    ${set("$array", load("$state", ARRAY_ITERATOR.array))}
    ${when(
      all(isFastArray("$array"), op("i32.lt_u", load("$state", ARRAY_ITERATOR.index), load("$array", ARRAY.count))),
      set("$value", loadValue(element(load("$array", ARRAY.elements), load("$state", ARRAY_ITERATOR.index)))),
      addTo("$state", ARRAY_ITERATOR.index, 1),
      op("return", op("call $keep", "$value")),
    )})
  ;; The interpreter's temporaries are free while compiled code has the frame.
  ${set("$done", op("i32.add", load(RUNTIME_ADDRESS, RUNTIME_STACK.frame), RESUME.receiver))}
  ${set("$value", engine("JS_IteratorNext", CONTEXT_ADDRESS, "$iterator", "$next", "$done"))}
  ${op("select", constant(TAG.uninitialised), "$value", all(op("i32.ne", load("$done"), 0), op("i64.ne", "$value", EXCEPTION)))})`;

const visits = (...names: (typeof ARRAY_VISITS)[number][]): string =>
  op(
    "i32.and",
    op(
      "i32.shr_u",
      names.reduce((bits, name) => bits | (1 << ARRAY_VISITS.indexOf(name)), 0),
      "$visit",
    ),
    1,
  );
const finish = (value: string): string =>
  `${free("$result")} ${set("$result", value)} ${free("$element")} (br $finished)`;
const THIS_ARRAY = box(TAG.object, "$array");
const AT = op("i64.extend_i32_u", "$at");

/** Sets $element, or skips a hole. */
const READ_ELEMENT = `(block $read
  ${when(
    op("i32.lt_u", "$at", load("$array", ARRAY.count)),
    set("$element", op("call $keep", loadValue(element(load("$array", ARRAY.elements), "$at")))),
    "(br $read)",
  )}
  ${set("$element", UNDEFINED)}
  ${when(
    visits("find", "findIndex"),
    set("$element", engine("JS_GetPropertyValue", CONTEXT_ADDRESS, THIS_ARRAY, AT)),
    when(hasTag("$element", TAG.exception), finish(EXCEPTION)),
    "(br $read)",
  )}
  ${set("$status", engine("JS_TryGetPropertyInt64", CONTEXT_ADDRESS, THIS_ARRAY, AT, "$passed"))}
  ${when(op("i32.lt_s", "$status", 0), finish(EXCEPTION))}
  ${op("br_if $skip", op("i32.eqz", "$status"))}
  ${set("$element", loadValue("$passed"))})`;

/** Gives $answer to $result, at the index $kept. */
const ADD_ANSWER = `
  ${set("$target", payloadOf("$result"))}
  (if ${all(
    isFastArray("$target"),
    op("i32.ne", op("i32.and", load("$target", OBJECT_BITS.offset), OBJECT_BITS.extensible), 0),
    equal(load("$target", ARRAY.count), "$kept"),
  )}
    (then ${set("$status", engine("add_fast_array_element", CONTEXT_ADDRESS, "$target", "$answer", SET_FLAG.throws))})
    (else ${set("$status", engine("JS_DefinePropertyValueInt64", CONTEXT_ADDRESS, "$result", op("i64.extend_i32_u", "$kept"), "$answer"))}))
  ${when(op("i32.lt_s", "$status", 0), finish(EXCEPTION))}
  ${set("$kept", op("i32.add", "$kept", 1))}`;

const USE_ANSWER = `(block $used
  ${when(visits("reduce"), free("$result"), set("$result", "$answer"), "(br $used)")}
  ${when(visits("map"), set("$kept", "$at"), ADD_ANSWER, "(br $used)")}
  ${set("$status", op("i32.ne", engine("JS_ToBoolFree", CONTEXT_ADDRESS, "$answer"), 0))}
  ${unless("$status", when(visits("every"), finish(constant(TAG.boolean, 0))), "(br $used)")}
  ${when(visits("some"), finish(constant(TAG.boolean, 1)))}
  ${when(visits("find"), finish(op("call $keep", "$element")))}
  ${when(visits("findIndex"), finish(AT))}
  ${when(visits("filter"), set("$answer", op("call $keep", "$element")), ADD_ANSWER)})`;

/**
 * One of `ARRAY_VISITS`, on an array whose length is an integer, with a callback that is a function. It shows the same
 * frame as the built-in `$method` would, and takes as much of the stack. `$initial` is for `reduce`.
 */
const VISIT_ARRAY = `(func (export "visitArray")
  (param $method i32) (param $array i32) (param $callback i64) (param $initial i64) (param $visit i32) (result i64)
  (local $top i32) (local $frame i32) (local $passed i32) (local $length i32) (local $at i32) (local $kept i32)
  (local $status i32) (local $target i32) (local $element i64) (local $answer i64) (local $result i64)
  ${set("$top", STACK_POINTER)}
  ${set("$frame", op("i32.sub", "$top", STACK_USE.interpreter + STACK_USE.builtIn - FRAME_OFFSET.builtIn))}
  ${set("$passed", op("i32.sub", op("i32.sub", "$frame", FRAME_OFFSET.builtIn), op("select", STACK_USE.reduce, STACK_USE.arrayLoop, visits("reduce"))))}
  ${op("global.set $stack", "$passed")}
  ${store("$frame", FRAME.caller, load(RUNTIME_ADDRESS, RUNTIME_STACK.frame))}
  ${storeValue("$frame", FRAME.callee, box(TAG.object, "$method"))}
  ${store("$frame", FRAME.mode, 0)}
  ${store(RUNTIME_ADDRESS, RUNTIME_STACK.frame, "$frame")}
  ${set("$length", load(load("$array", OBJECT.values)))}
  ${set("$result", op("call $keep", "$initial"))}
  ${when(visits("every", "some"), set("$result", box(TAG.boolean, visits("every"))))}
  ${when(visits("findIndex"), set("$result", constant(TAG.int, -1)))}
  ${when(
    visits("map", "filter"),
    set(
      "$result",
      engine(
        "JS_ArraySpeciesCreate",
        CONTEXT_ADDRESS,
        THIS_ARRAY,
        box(TAG.int, op("select", "$length", 0, visits("map"))),
      ),
    ),
  )}
  (block $finished
    ${op("br_if $finished", hasTag("$result", TAG.exception))}
    (loop $next
      ${op("br_if $finished", op("i32.ge_u", "$at", "$length"))}
      (block $skip
        ${READ_ELEMENT}
        ${storeValue("$passed", 0, "$result")}
        ${storeValue("$passed", VALUE.bytes, "$element")}
        ${storeValue("$passed", 2 * VALUE.bytes, AT)}
        ${storeValue("$passed", 3 * VALUE.bytes, THIS_ARRAY)}
        ${set(
          "$answer",
          op(
            "call $call",
            ...[CONTEXT_ADDRESS, "$callback", UNDEFINED, UNDEFINED, op("i32.add", 3, visits("reduce"))],
            ...[element("$passed", op("i32.eqz", visits("reduce"))), CALL_FLAG.copyArguments],
          ),
        )}
        ${when(hasTag("$answer", TAG.exception), finish(EXCEPTION))}
        ${USE_ANSWER}
        ${free("$element")})
      ${set("$at", op("i32.add", "$at", 1))}
      (br $next)))
  ${store(RUNTIME_ADDRESS, RUNTIME_STACK.frame, load("$frame", FRAME.caller))}
  ${op("global.set $stack", "$top")}
  (local.get $result))`;

export const CALL_CODE = [CALL, FIRST_CALL, RESUME_FRAMES, POLL, ITERATE, VISIT_ARRAY];

// The things whose last change can be looked for.
import { ConsoleError } from "../../../base/errors.ts";
import { outerRecord, valueOfRecord } from "../../../engine/debug/functions.ts";
import type { Cell } from "../../../engine/debug/values.ts";
import type { Instruction } from "../../../engine/fast/bytecode.ts";
import type { CartFunction } from "../code/cart-function.ts";
import type { Found } from "../inspect/evaluate.ts";
import type { Call, Scope, Stored } from "../inspect/scope.ts";
import type { Tracer } from "../tracer.ts";

/** Its owner's address differs from run to run, so all else takes that as an argument. */
export interface Target {
  /** The collectable that holds it, or the frame of an ordinary call. */
  readonly owner: number;
  /** Whether the owner is such a frame, which never outlives the console's. */
  readonly isOnStack: boolean;
  /** The function whose own variable it is. */
  readonly code?: CartFunction;
  /** Before the owner is made, its address holds anything at all. */
  cellOf(owner: number): Cell | undefined;
  /** For an instruction that may write it, tells whether it is about to. This also finds a write of the same value. */
  testFor(code: CartFunction, instruction: Instruction): ((owner: number) => boolean) | undefined;
}

function memberTarget({ values, probe }: Tracer, object: number, key: string): Target {
  let known: { owner: number; stamp: number; cell: Cell | undefined } | undefined;
  const isOperand = (fromEnd: number, owner: number): boolean =>
    probe.memory.objectAt(probe.operand(fromEnd)) === owner;
  const isKey = (fromEnd: number): boolean => values.keyOfValue(probe.operand(fromEnd)) === key;
  return {
    owner: object,
    isOnStack: false,
    cellOf(owner): Cell | undefined {
      if (!values.isObject(owner)) return undefined;
      const stamp = values.stampOf(owner);
      if (known?.owner !== owner || known.stamp !== stamp)
        known = { owner, stamp, cell: values.member(owner, key)?.cell };
      return known.cell;
    },
    testFor(_code, { op, operand }) {
      if (op === "put_field" || op === "define_field")
        return values.keyOfAtom(operand >>> 0) === key ? (owner) => isOperand(2, owner) : undefined;
      if (op === "put_array_el") return (owner) => isOperand(3, owner) && isKey(2);
      return op === "put_private_field" ? (owner) => isOperand(3, owner) && isKey(1) : undefined;
    },
  };
}

function variableTarget(tracer: Tracer, { name, home }: Stored): Target {
  const { frames, probe, modules } = tracer;
  const { memory } = probe;
  if (home === "receiver" || name === "this") throw new ConsoleError("Nothing changes `this`. Pick one of its fields");
  const place = (): Omit<Target, "testFor"> => {
    if (home === "global") return memberTarget(tracer, modules.global, `.${name}`);
    if ("record" in home)
      return { owner: home.record, isOnStack: false, cellOf: (owner) => ({ address: valueOfRecord(memory, owner) }) };
    const { call, slot } = home;
    const keeper = frames.keeperOf(call.frame);
    const address = frames.slot(call.frame, slot, call.code.argumentCount);
    return {
      owner: keeper ?? call.frame,
      isOnStack: !keeper,
      code: call.code,
      cellOf: (owner) => ({
        address: keeper ? frames.slot(frames.keptBy(owner), slot, call.code.argumentCount) : address,
      }),
    };
  };
  const target = place();
  const writes =
    (addressOf: (frame: number) => number) =>
    (owner: number): boolean =>
      addressOf(frames.innermost) === target.cellOf(owner)?.address;
  return {
    ...target,
    testFor(code, { op, operand, offset }) {
      if (/^(put|set)_var/.test(op) && code.outerNames[operand] === name)
        return writes((frame) => valueOfRecord(memory, outerRecord(memory, frames.callee(frame), operand)));
      if (typeof home !== "object" || !("call" in home) || code !== home.call.code) return undefined;
      // A call's start gives its arguments their values.
      const isStore = offset === 0 || (/^(put|set|inc|dec|add)_loc/.test(op) && operand === home.slot);
      return isStore ? writes((frame) => frames.slot(frame, home.slot, code.argumentCount)) : undefined;
    },
  };
}

export function targetOf(scope: Scope, found: Found): Target {
  return "variable" in found
    ? variableTarget(scope.tracer, scope.ownerOf(found.variable))
    : memberTarget(scope.tracer, found.object, found.key);
}

/** Stands for the call of a generator or an async function, which counts as written whenever it waits. */
export function waitingTarget({ frames }: Tracer, call: Call): Target | undefined {
  const owner = frames.keeperOf(call.frame);
  const isThisCall = (keeper: number): boolean => frames.innermost === frames.keptBy(keeper);
  const testFor: Target["testFor"] = (code, { op }) =>
    code === call.code && (op === "await" || op === "yield") ? isThisCall : undefined;
  return owner === undefined ? undefined : { owner, isOnStack: false, cellOf: () => undefined, testFor };
}

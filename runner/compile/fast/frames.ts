// Turns the values that a guard has saved into the frames that the interpreter would have had.
import {
  ARRAY_ITERATOR,
  FRAME,
  FRAME_OFFSET,
  ITERATE_VALUES,
  RUNTIME_STACK,
  STACK_USE,
} from "../../engine/code-layout.ts";
import type { FastRuntime } from "../../engine/fast/runtime.ts";
import { ENDING, type Ending, RESUME, RESUME_FLAG, RETURN_CODE, SAVED_VALUES } from "../../engine/fast/workspace.ts";
import { COLLECTABLE, DOUBLE_BIAS, TAG, VALUE } from "../../engine/layout.ts";
import type { Exit } from "./compile.ts";
import type { SavedFrame, SavedValue } from "./translate/handover.ts";
import { SAVED } from "./translate/unit.ts";

const SLOT = VALUE.bytes;
const BIAS = Number(DOUBLE_BIAS >> 32n);
const BOXED_NAN = TAG.bigInt - 1;
const FRAME_BELOW_TOP = STACK_USE.interpreter - FRAME_OFFSET.interpreter;

/** Where one call's frame lies. */
interface Layout {
  readonly saved: SavedFrame;
  readonly frame: number;
  readonly bottom: number;
}

export class Frames {
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private firstValue = 0;
  /** The payloads and tags of the references to drop once all the others are counted. */
  private readonly dropped: number[] = [];

  constructor(private readonly runtime: FastRuntime) {
    this.words = new Int32Array(runtime.memory.view.buffer);
    this.doubles = new Float64Array(runtime.memory.view.buffer);
  }

  /** Gives the innermost frame. */
  rebuild(exit: Exit, isLoop: boolean): number {
    const layouts = this.link(exit, isLoop);
    let passed = 0;
    for (const [level, layout] of layouts.entries()) {
      if (level > 0) this.fillInlined(layout, passed, layouts[level - 1].saved);
      else if (isLoop) this.fillLoop(layout);
      else this.fillOutermost(layout);
      passed = this.fillOperands(layout);
      this.set(layout.frame + RESUME.stackBottom, layout.bottom);
      const isThrowing = level === layouts.length - 1 && exit.throws !== "no";
      this.set(layout.frame + RESUME.flags, RESUME_FLAG.resume | (isThrowing ? RESUME_FLAG.throwing : 0));
    }
    for (const { index, isObject } of exit.owned) {
      const at = SAVED_VALUES.start + index * SLOT;
      this.dropped.push(this.get(at), isObject ? TAG.object : this.get(at + VALUE.tag));
    }
    while (this.dropped.length > 0) this.drop();
    return layouts[layouts.length - 1].frame;
  }

  /** Lets the engine poll, with the frames in place for whatever looks at them. Not 0 if it interrupts. */
  poll(exit: Exit, isLoop: boolean, poll: () => number): number {
    const { stackPointer, memory } = this.runtime;
    const [stack, frame] = [stackPointer.value, this.get(memory.runtime + RUNTIME_STACK.frame)];
    this.link(exit, isLoop);
    const isInterrupted = poll();
    stackPointer.value = stack;
    this.set(memory.runtime + RUNTIME_STACK.frame, frame);
    return isInterrupted;
  }

  private get(address: number): number {
    return this.words[address >>> 2];
  }

  private set(address: number, word: number): void {
    this.words[address >>> 2] = word;
  }

  private saved(index: number): number {
    return this.get(SAVED_VALUES.start + index * SLOT);
  }

  /** Writes what a stack trace needs of each frame, and makes the innermost the engine's. */
  private link({ frames, throws, firstValue }: Exit, isLoop: boolean): Layout[] {
    this.firstValue = firstValue;
    const layouts: Layout[] = [];
    let [frame, bottom] = [this.saved(SAVED.frame), this.saved(SAVED.bottom)];
    if (!isLoop) this.set(frame + FRAME.caller, this.saved(SAVED.outerFrame));
    for (const saved of frames) {
      const { call, profile, site, callee } = saved;
      if (call) {
        const top = bottom - call.gap;
        this.set(top - FRAME_BELOW_TOP + FRAME.caller, frame);
        [frame, bottom] = [top - FRAME_BELOW_TOP, top - profile.bytecode.frameBytes(call.copiesArguments)];
      }
      const isPast = layouts.length < frames.length - 1 || throws === "after";
      this.set(frame + FRAME.pc, profile.bytecode.code + (isPast ? site.point.end : site.point.offset));
      this.set(frame + FRAME.mode, profile.bytecode.mode);
      this.write(frame + FRAME.callee, callee);
      layouts.push({ saved, frame, bottom });
    }
    this.runtime.stackPointer.value = bottom;
    this.set(this.runtime.memory.runtime + RUNTIME_STACK.frame, frame);
    return layouts;
  }

  private fillOutermost(layout: Layout): void {
    const { frame, bottom, saved } = layout;
    const args = this.saved(SAVED.arguments);
    this.fillSlots(layout, args, args === bottom ? "own" : "caller's");
    this.fillCall(frame, saved, ENDING.return, this.saved(SAVED.count), this.saved(SAVED.passed));
  }

  private fillLoop(layout: Layout): void {
    this.writeSlots(
      layout.saved,
      this.get(layout.frame + FRAME.arguments),
      this.get(layout.frame + FRAME.variables),
      true,
    );
    this.set(layout.frame + RESUME.ending, ENDING.suspended);
  }

  /** @param passed Where the caller's operands end, which is where it would have put the arguments. */
  private fillInlined(layout: Layout, passed: number, caller: SavedFrame): void {
    const { frame, bottom, saved } = layout;
    const { copiesArguments = false, ending = ENDING.push } = saved.call ?? {};
    const { argumentCount } = saved.profile.bytecode;
    this.fillSlots(layout, copiesArguments ? bottom : passed, copiesArguments ? "own" : "held");
    this.fillCall(frame, saved, ending, argumentCount, passed);
    this.set(frame + RESUME.heldArguments, copiesArguments ? 0 : argumentCount);
    const { op, end } = caller.site.point;
    this.set(frame + RESUME.callerPc, op.startsWith("tail") ? RETURN_CODE : caller.profile.bytecode.code + end);
  }

  private fillCall(frame: number, { slots, profile }: SavedFrame, ending: Ending, count: number, passed: number): void {
    this.retain(frame + FRAME.callee);
    this.put(frame + RESUME.receiver, slots[profile.flow.receiverSlot]);
    this.put(frame + RESUME.newTarget, slots[profile.flow.newTargetSlot]);
    this.set(frame + RESUME.ending, ending);
    this.set(frame + RESUME.argumentCount, count);
    this.set(frame + RESUME.arguments, passed);
    this.set(frame + FRAME.argumentCount, count);
  }

  /** The arguments are the frame's `own` copy, lie with the caller's operands, or are `held` there just for this. */
  private fillSlots({ frame, bottom, saved }: Layout, args: number, kind: "own" | "caller's" | "held"): void {
    const { argumentCount, variableCount, stackSize } = saved.profile.bytecode;
    const variables = bottom + (kind === "own" ? argumentCount * SLOT : 0);
    this.set(frame + FRAME.arguments, args);
    this.set(frame + FRAME.variables, variables);
    this.set(frame + FRAME.captured, variables + (variableCount + stackSize) * SLOT);
    this.set(frame + RESUME.firstOwned, bottom);
    this.writeSlots(saved, args, variables, kind === "caller's");
  }

  private writeSlots({ slots, profile }: SavedFrame, args: number, variables: number, hasArguments: boolean): void {
    const { argumentCount } = profile.bytecode;
    for (const [slot, { captured }] of profile.flow.slots.entries()) {
      const isArgument = slot < argumentCount;
      const at = isArgument ? args + slot * SLOT : variables + (slot - argumentCount) * SLOT;
      if (captured !== undefined || (isArgument && hasArguments && slots[slot] === undefined)) continue;
      if (isArgument && hasArguments) this.dropped.push(this.get(at), this.get(at + VALUE.tag));
      this.put(at, slots[slot]);
    }
  }

  /** Gives their end. */
  private fillOperands({ frame, saved: { stack, profile } }: Layout): number {
    let at = this.get(frame + FRAME.variables) + profile.bytecode.variableCount * SLOT;
    for (const value of stack) {
      if (typeof value === "bigint" || value.form !== "position") this.put(at, value);
      else this.makeIterator(at - SLOT, this.saved(this.firstValue + value.index));
      at += SLOT;
    }
    this.set(frame + FRAME.operandsEnd, at);
    return at;
  }

  /** In place of the array at `at`, and with its `next` after it. */
  private makeIterator(at: number, position: number): void {
    const { runtime } = this;
    const { view } = runtime.memory;
    const array = view.getBigInt64(at, true);
    this.dropped.push(this.get(at), TAG.object);
    this.put(at, undefined);
    this.writeParts(at + SLOT, runtime.builtIn("arrayNext"), TAG.object);
    this.retain(at + SLOT);
    if (position < 0) return;
    const iterator = BigInt(runtime.call("js_create_array_iterator", runtime.context, array, 0, 0, ITERATE_VALUES));
    // Otherwise memory is full, and the cart is about to be stopped.
    if (iterator >> 32n !== BigInt(TAG.object)) return;
    view.setBigInt64(at, iterator, true);
    this.set(this.get(this.get(at) + ARRAY_ITERATOR.state) + ARRAY_ITERATOR.index, position);
  }

  private put(at: number, value: SavedValue | undefined): void {
    this.write(at, value);
    this.retain(at);
  }

  private write(at: number, value: SavedValue | undefined): void {
    if (value === undefined) {
      this.writeParts(at, 0, TAG.undefined);
      return;
    }
    if (typeof value === "bigint") {
      this.runtime.memory.view.setBigInt64(at, value, true);
      return;
    }
    const from = SAVED_VALUES.start + (this.firstValue + value.index) * SLOT;
    const { form } = value;
    if (form === "any") {
      this.writeParts(at, this.get(from), this.get(from + VALUE.tag));
      return;
    }
    if (form === "iterated" || form === "position") {
      this.writeParts(at, this.get(from), TAG.object);
      return;
    }
    if (form !== "double" && form !== "number") {
      this.writeParts(at, this.get(from), TAG[form]);
      return;
    }
    const number = this.doubles[from >>> 3];
    if (Number.isNaN(number)) this.writeParts(at, 0, BOXED_NAN);
    else if (form === "number" && Object.is(number | 0, number)) this.writeParts(at, number, TAG.int);
    else this.writeParts(at, this.get(from), this.get(from + VALUE.tag) - BIAS);
  }

  private writeParts(at: number, payload: number, tag: number): void {
    this.set(at + VALUE.payload, payload);
    this.set(at + VALUE.tag, tag);
  }

  private retain(at: number): void {
    if (isCounted(this.get(at + VALUE.tag))) this.words[(this.get(at) + COLLECTABLE.references) >>> 2]++;
  }

  private drop(): void {
    const [tag = 0, payload = 0] = [this.dropped.pop(), this.dropped.pop()];
    if (!isCounted(tag) || --this.words[(payload + COLLECTABLE.references) >>> 2] > 0) return;
    this.runtime.call("__JS_FreeValueRT", this.runtime.memory.runtime, (BigInt(tag) << 32n) + BigInt(payload >>> 0));
  }
}

function isCounted(tag: number): boolean {
  return tag >= TAG.bigInt && tag <= TAG.object;
}

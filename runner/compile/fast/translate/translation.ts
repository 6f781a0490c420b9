import { FRAME, RUNTIME_STACK } from "../../../engine/code-layout.ts";
import { HELPERS, type Helper } from "../../../engine/fast/helpers.ts";
import type { FastRuntime } from "../../../engine/fast/runtime.ts";
import type { Ending } from "../../../engine/fast/workspace.ts";
import { BYTECODE_FUNCTION, TAG, VALUE } from "../../../engine/layout.ts";
import type { Builder, Input, Place } from "../ir/builder.ts";
import { type Checkpoint, EVERYWHERE, type Guard, type Node, type Region } from "../ir/graph.ts";
import { type FixedOperation, RESULT_TYPES } from "../ir/operations.ts";
import { typesOf } from "../wasm/module.ts";
import { NotCompiled } from "../watch/flow.ts";
import type { Profile, Site } from "../watch/profile.ts";
import { describeRestart, type Handover } from "./handover.ts";
import type { Activation, Restart, State, Value } from "./state.ts";

/** Why compiled code hands over. Only an `assumption` can turn out to be one that should not be made. */
export type Reason = "assumption" | "unreached" | "exception" | "leaving";

export interface Blame {
  readonly reason: Reason;
  readonly site: Site;
}

/** A call that may be inlined. */
export interface Call {
  readonly callee: Value;
  /** The guard on the callee. */
  readonly after: Node | undefined;
  readonly receiver: Value;
  readonly newTarget: Value;
  readonly args: readonly Value[];
  readonly ending: Ending;
  readonly gap: number;
}

export interface Surroundings {
  readonly runtime: FastRuntime;
  /** That of a fast function which may be inlined. */
  profileOf(id: number): Profile | undefined;
  /** Throws NotCompiled once the compiler has had its time. */
  checkTime(): void;
}

/** What the translators of single instructions share: the graph, the state, guards, and the way into the engine. */
export abstract class Translation {
  readonly runtime: FastRuntime;
  readonly blames = new Map<Guard, Blame>();
  readonly handovers = new Map<Checkpoint, Handover>();
  site: Site;
  /** False after an instruction that does not go on to the next. */
  isReachable = true;
  hasLinked = false;
  /** How many instructions were translated, and how often all of them and the interpreted ones were seen to run. */
  readonly tally = { instructions: 0, runs: 0, interpretedRuns: 0 };
  private readonly checkpoints = new Map<Restart, Checkpoint>();

  constructor(
    readonly surroundings: Surroundings,
    readonly b: Builder,
    public activation: Activation,
    public state: State,
  ) {
    this.runtime = surroundings.runtime;
    [this.site] = activation.profile.sites;
  }

  /** Whether to inline this function here. */
  abstract mayInline(profile: Profile): boolean;
  /** Translates the function in place of a call, and gives its result unless it was never seen to return. */
  abstract inline(profile: Profile, call: Call): Value | undefined;

  /** The value that lies `below` others on the operand stack. */
  peek(below = 0): Value {
    return this.state.stack[this.state.stack.length - 1 - below];
  }

  /** In the order that they lay in. */
  pop(count: number): Value[] {
    return this.state.stack.splice(this.state.stack.length - count, count);
  }

  push(...values: Value[]): void {
    this.state.stack.push(...values);
  }

  /** Call this between instructions, before any guard. */
  ensureRestart(site: Site): void {
    const { state, activation } = this;
    state.restart ??= { activation, site, slots: state.slots.slice(), stack: state.stack.slice() };
  }

  /** Call this after every change that JavaScript could see, since the interpreter must not make it again. */
  changed(): void {
    this.state.restart = undefined;
  }

  get checkpoint(): Checkpoint {
    const { restart } = this.state;
    if (!restart) throw new Error(`A guard of ${this.site.point.op} comes after a change`);
    const checkpoint = this.checkpoints.get(restart) ?? this.describe(restart, "no");
    this.checkpoints.set(restart, checkpoint);
    return checkpoint;
  }

  /** An operation that checks its input. */
  check(op: FixedOperation, input: Node, constant = 0, blame: Blame = { reason: "assumption", site: this.site }): Node {
    return this.guarded(this.b.add(op, RESULT_TYPES[op], [input], constant), this.checkpoint, blame);
  }

  /** Hands over unless the condition holds. */
  guard(condition: Node, reason: Reason = "assumption", site = this.site): Node | undefined {
    if (condition.op === "constant" && condition.constant !== 0) return undefined;
    const node = this.check("guard", condition, 0, { reason, site });
    node.isEffect = condition.op === "constant" || reason === "leaving";
    return node;
  }

  /** Hands over in any case. */
  stop(reason: Reason, site = this.site): void {
    this.guard(this.b.i32(0), reason, site);
    this.isReachable = false;
  }

  /** The instruction's operands must be off the stack, and its results not yet on it. */
  throwUnless(condition: Node): void {
    this.throwingGuard(this.b.effect("guard", "void", [condition]), "after");
  }

  throwIfException(result: Node): void {
    this.throwUnless(this.b.op("i32.ne", this.b.op("tag", result), TAG.exception));
  }

  addPoll(): void {
    this.throwingGuard(this.b.effect("poll", "void", []), "before");
  }

  /** A helper that runs no JavaScript, cannot fail, and reads at most this region. */
  ask(helper: Helper, inputs: readonly Input[], reads?: Region, ...after: (Node | undefined)[]): Node {
    const node = this.b.add("call", typesOf(HELPERS[helper]).result, inputs, helper);
    node.reads = reads;
    node.after = after.filter((each) => each !== undefined);
    return node;
  }

  /** A helper that changes these regions. By default it may run any code, and needs `enterEngine` first. */
  call(helper: Helper, inputs: readonly Input[], writes = EVERYWHERE): Node {
    return this.called(this.b.effect("call", typesOf(HELPERS[helper]).result, inputs, helper), writes);
  }

  /** A result that is a value belongs to the caller. */
  called(node: Node, writes: readonly Region[]): Node {
    node.writes = writes;
    node.mayFree = writes === EVERYWHERE;
    if (node.type === "i64") node.holding = "owned";
    this.changed();
    return node;
  }

  /** Makes the frames and the stack look as they would if the interpreter were running this instruction. */
  enterEngine(extraStack = 0, pcOffset = this.site.point.end): void {
    const { b, activation } = this;
    const { base, offset } = activation.bottom;
    b.effect("setStack", "void", [b.addressOf({ base, offset: offset - extraStack })]);
    this.link(activation);
    this.setField(activation, FRAME.pc, activation.profile.bytecode.code + pcOffset);
    b.store("i32.store", this.runtime.memory.runtime + RUNTIME_STACK.frame, 0, b.addressOf(activation.frame));
  }

  setField({ frame }: Activation, field: number, value: Input): void {
    this.b.store("i32.store", frame.base, frame.offset + field, value);
  }

  /** Room for as many values as the operand stack can hold. Compiled code keeps nothing there. */
  get operands(): Place {
    const { variables, profile } = this.activation;
    return { base: variables.base, offset: variables.offset + profile.bytecode.variableCount * VALUE.bytes };
  }

  /** The address of the running function's list of captured variables. */
  get outerVariables(): Node {
    return this.b.follow(this.activation.callee.node, BYTECODE_FUNCTION.variables, undefined, this.activation.after);
  }

  /** The address of the instruction's own shape cache. */
  get shapeCache(): number {
    this.site.shapeCache ??= this.runtime.newShapeCache();
    if (this.site.shapeCache === undefined) throw new NotCompiled("the cart has too much fast code");
    return this.site.shapeCache;
  }

  private link(activation: Activation): void {
    const { level, caller, callee, profile } = activation;
    if (this.state.linked > level) return;
    if (caller) {
      const outer = caller.activation;
      this.link(outer);
      this.setField(outer, FRAME.pc, outer.profile.bytecode.code + caller.site.point.end);
      this.setField(activation, FRAME.caller, this.b.addressOf(outer.frame));
    } else this.setField(activation, FRAME.caller, this.outerFrame);
    this.setField(activation, FRAME.callee, callee.node);
    this.setField(activation, FRAME.callee + VALUE.tag, TAG.object);
    this.setField(activation, FRAME.mode, profile.bytecode.mode);
    this.state.linked = level + 1;
    this.hasLinked = true;
  }

  /** The frame that called the compiled code. */
  protected abstract get outerFrame(): Node;

  private throwingGuard(node: Node, throws: Handover["throws"]): void {
    const { activation, site, state } = this;
    const checkpoint = this.describe({ activation, site, slots: state.slots, stack: state.stack }, throws);
    this.guarded(node, checkpoint, { reason: "exception", site });
  }

  private describe(restart: Restart, throws: Handover["throws"]): Checkpoint {
    const checkpoint = describeRestart(restart, throws);
    this.handovers.set(checkpoint, checkpoint.handover);
    return checkpoint;
  }

  private guarded(node: Node, checkpoint: Checkpoint, blame: Blame): Node {
    node.guard = { checkpoint, mayHoist: blame.site.mayHoist, isHoisted: false, owned: [] };
    this.blames.set(node.guard, blame);
    return node;
  }
}

// Walks a function's blocks, and those of the functions that it inlines.
import { FRAME_OFFSET, STACK_USE } from "../../../engine/code-layout.ts";
import { LOOP_TURNS } from "../../../engine/fast/workspace.ts";
import { TAG, VALUE } from "../../../engine/layout.ts";
import type { Place } from "../ir/builder.ts";
import type { Node } from "../ir/graph.ts";
import { type FlowBlock, type FlowLoop, type Point, SPECIAL } from "../watch/flow.ts";
import type { Profile, Site } from "../watch/profile.ts";
import { translateInstruction } from "./instructions.ts";
import type { CallArguments } from "./interpreted.ts";
import { stepIteration } from "./iteration.ts";
import { type Edge, join, type OpenLoop, openLoop, repeatLoop } from "./joins.ts";
import { type Activation, copyOf, type Value } from "./state.ts";
import { type Call, Translation } from "./translation.ts";
import { asInt, constant, int, narrowed, truthOf } from "./values.ts";

/**
 * In instructions that were seen to run. A tiny function is inlined anywhere, and others where they are called often: a
 * call beside a long loop costs nothing, and inlining it would have the loop compiled again whenever it meets something new.
 */
const INLINING = { tiny: 24, largest: 120, total: 500, levels: 4, stackBytes: 4096 } as const;
/** Inlined frames are reached from this far below the outermost, since an offset in WebAssembly cannot be negative. */
const REACH = 2 * INLINING.stackBytes;

/** The walk over one activation's blocks. */
interface Walk {
  readonly pending: Map<FlowBlock, Edge[]>;
  readonly loops: OpenLoop[];
  /** Each has just the result on its stack. */
  readonly returns: Edge[];
  /** The loop to stay within, if only that is compiled. */
  readonly region: FlowLoop | undefined;
}

function needsOwnArguments({ op, operand }: Point): boolean {
  return (
    op === "rest" ||
    op === "init_ctor" ||
    (op === "special_object" && (operand < SPECIAL.callee || operand > SPECIAL.homeObject))
  );
}

export class Translator extends Translation {
  /** How much stack the inlined frames take at most. */
  bytesBelow = 0;
  /** For a whole function. */
  entry: { readonly args: CallArguments; readonly outerFrame: Node } | undefined;
  private walk: Walk = { pending: new Map(), loops: [], returns: [], region: undefined };
  private deep: Node | undefined;
  private turns: Node | undefined;

  /** Translates from the start of the function or of a loop, and gives the paths that return. */
  run(region?: FlowLoop): Edge[] {
    const outer = this.walk;
    const { profile, bottom } = this.activation;
    const { blocks } = profile.flow;
    const walk: Walk = { pending: new Map(), loops: [], returns: [], region };
    const first = region?.header ?? blocks[0];
    this.deep ??= this.b.op("i32.add", this.b.addressOf(bottom), -REACH);
    this.walk = walk;
    walk.pending.set(first, [{ block: this.b.block, state: this.state }]);
    for (const block of blocks.slice(first.order, (region?.last ?? blocks.length) + 1)) {
      const edges = walk.pending.get(block);
      if (edges) this.translateBlock(block, edges);
      for (let open = walk.loops.at(-1); open?.flow.last === block.order; open = walk.loops.at(-1)) {
        this.b.closeLoop(open.loop);
        walk.loops.pop();
      }
    }
    this.walk = outer;
    return walk.returns;
  }

  override mayInline(profile: Profile): boolean {
    const { bytecode, flow, reached, sites } = profile;
    const { activation, site } = this;
    for (let at: Activation | undefined = activation; at; at = at.caller?.activation)
      if (at.profile === profile) return false;
    if (sites[0].count === 0 || bytecode.capturedCount > 0 || bytecode.isDerivedConstructor) return false;
    if (activation.level >= INLINING.levels || activation.bytesBelow + bytecode.frameBytes(true) > INLINING.stackBytes)
      return false;
    const { sites: callers, busiest } = activation.profile;
    const isFrequent = 4 * site.count >= callers[0].count && 16 * site.count >= busiest;
    const most = isFrequent && this.tally.instructions < INLINING.total ? INLINING.largest : INLINING.tiny;
    return reached <= most && this.tally.instructions < 3 * INLINING.total && !flow.points.some(needsOwnArguments);
  }

  override inline(
    profile: Profile,
    { callee, after, receiver, newTarget, args, ending, gap }: Call,
  ): Value | undefined {
    const { activation: outer, site, state } = this;
    const { bytecode, flow } = profile;
    const copiesArguments = gap > 0 || args.length < bytecode.argumentCount;
    const top = outer.bytesBelow + gap;
    const bytesBelow = top + bytecode.frameBytes(copiesArguments);
    const below = (bytes: number): Place => ({ base: this.deep ?? this.b.i32(0), offset: REACH - bytes });
    const variables = below(bytesBelow - (copiesArguments ? bytecode.argumentCount * VALUE.bytes : 0));
    const caller = { activation: outer, site, slots: state.slots, stack: state.stack, ending, copiesArguments, gap };
    const frame = below(top + STACK_USE.interpreter - FRAME_OFFSET.interpreter);
    const bottom = below(bytesBelow);
    this.activation = {
      profile,
      callee,
      after,
      level: outer.level + 1,
      frame,
      arguments: bottom,
      variables,
      bottom,
      bytesBelow,
      caller,
    };
    this.bytesBelow = Math.max(this.bytesBelow, bytesBelow);
    const nothing = constant(this.b, TAG.undefined);
    const slots = flow.slots.map((_, slot) => (slot < bytecode.argumentCount && args[slot]) || nothing);
    const linked = Math.min(state.linked, outer.level + 1);
    this.state = { slots: [...slots, receiver, newTarget], stack: [], restart: state.restart, linked };
    const returns = this.run();
    this.activation = outer;
    this.site = site;
    this.isReachable = returns.length > 0;
    if (!this.isReachable) return undefined;
    join(this, returns, () => false);
    const { stack, restart, linked: linkedNow } = this.state;
    const isOwn = restart === state.restart;
    this.state = {
      slots: state.slots.slice(),
      stack: state.stack.slice(),
      restart: isOwn ? restart : undefined,
      linked: Math.min(linkedNow, outer.level + 1),
    };
    return stack[0].form === "any" && stack[0].node.op !== "constant" ? { ...stack[0], isFresh: true } : stack[0];
  }

  protected override get outerFrame(): Node {
    if (!this.entry) throw new Error("A loop's frame is linked already");
    return this.entry.outerFrame;
  }

  private siteAt(offset: number): Site {
    const { profile } = this.activation;
    return profile.siteOf(profile.flow.at(offset));
  }

  private translateBlock(block: FlowBlock, edges: readonly Edge[]): void {
    const { profile } = this.activation;
    this.surroundings.checkTime();
    join(this, edges, (slot) => profile.flow.isLive(block.first, slot) || slot === profile.flow.receiverSlot);
    if (block.loop?.header === block) this.enterLoop(block.loop, profile.siteOf(block.first));
    for (let index = block.first.index; index <= block.last.index && this.isReachable; index++) {
      const site = profile.sites[index];
      if (!this.arriveAt(site)) return;
      this.ensureRestart(site);
      this.site = site;
      this.tally.instructions++;
      this.tally.runs += site.count;
      const isLoopStep =
        site.point.op === "for_of_next" && index + 1 === block.last.index && site.next.point.op.startsWith("if_");
      if (isLoopStep) {
        this.stepLoop(site);
        return;
      }
      if (this.translateJump(site)) return;
      translateInstruction(this, this.activation.level === 0 ? this.entry?.args : undefined);
      if (site.point.op.startsWith("tail") && this.isReachable) {
        this.addReturn(this.peek());
        return;
      }
    }
    if (this.isReachable) this.goTo(profile.sites[block.last.index + 1]);
  }

  /** A loop that is compiled alone hands back now and then, since a browser swaps in its better code only at a call. */
  private enterLoop(flow: FlowLoop, head: Site): void {
    const { b } = this;
    const turns = flow === this.walk.region ? b.loadNow("i32.load", LOOP_TURNS, 0) : undefined;
    this.walk.loops.push(openLoop(this, flow, head));
    if (!turns) return;
    this.turns = b.phi("i32", [turns]);
    this.ensureRestart(head);
    this.guard(this.turns, "leaving");
  }

  /** Narrows a value that was just fetched. False if the site was never reached, and the code stops here. */
  private arriveAt(site: Site): boolean {
    const { stack, restart } = this.state;
    const top = stack.at(-1);
    const { op } = site.point;
    if (site.count === 0) {
      this.ensureRestart(site);
      this.stop("unreached", site);
    } else if (top?.isFresh && op !== "drop" && op !== "return") {
      this.ensureRestart(site);
      stack[stack.length - 1] = narrowed(this, top, site);
      // The next one need not keep the value as it was fetched.
      this.state.restart = restart;
    }
    return this.isReachable;
  }

  /** True if the instruction ends its block. */
  private translateJump(site: Site): boolean {
    const { op, operand, end, successors } = site.point;
    const { b } = this;
    if (op === "goto") this.goTo(this.siteAt(operand));
    else if (op === "return" || op === "return_undef")
      this.addReturn(op === "return" ? this.peek() : constant(b, TAG.undefined));
    else if (op === "throw" || op === "throw_error") this.stop("exception");
    else if (op === "if_true" || op === "if_false") {
      const [ifTrue, ifFalse] = op === "if_true" ? [operand, end] : [end, operand];
      this.branch(truthOf(this, this.pop(1)[0]), this.siteAt(ifTrue), this.siteAt(ifFalse));
    } else if (op === "gosub") {
      this.push(int(b.i32(end)));
      this.goTo(this.siteAt(operand));
    } else if (op === "ret") {
      const address = asInt(this, this.pop(1)[0]);
      for (const { offset } of successors.filter((point) => this.siteAt(point.offset).count > 0)) {
        if (address.op === "constant" && address.constant !== offset) continue;
        this.fork(b.op("i32.eq", address, offset), () => this.goTo(this.siteAt(offset)));
      }
      b.place(b.block);
      this.stop("unreached");
    } else return false;
    return true;
  }

  private stepLoop(site: Site): void {
    const { op, operand, end } = site.next.point;
    const [more, done] = op === "if_false" ? [operand, end] : [end, operand];
    const { goesOn, withValue, atEnd } = stepIteration(this);
    this.fork(goesOn, () => {
      withValue();
      this.goTo(this.siteAt(more));
    });
    atEnd();
    this.goTo(this.siteAt(done));
  }

  /** Translates `taken` for when the condition holds, and goes on for when it does not. */
  private fork(condition: Node, taken: () => void): void {
    this.b.place(this.b.block);
    const [ifTrue, ifFalse] = this.b.branch(condition);
    const { state, site } = this;
    this.state = copyOf(state);
    this.b.defer(ifTrue);
    taken();
    this.state = state;
    this.site = site;
    this.isReachable = true;
    this.b.defer(ifFalse);
  }

  private branch(condition: Node, ifTrue: Site, ifFalse: Site): void {
    if (condition.op === "constant") this.goTo(condition.constant ? ifTrue : ifFalse);
    else if (ifTrue.count === 0 || ifFalse.count === 0) {
      const [taken, other] = ifTrue.count === 0 ? [ifFalse, ifTrue] : [ifTrue, ifFalse];
      this.guard(taken === ifTrue ? condition : this.b.not(condition), "unreached", other);
      this.goTo(taken);
    } else {
      this.fork(condition, () => this.goTo(ifTrue));
      this.goTo(ifFalse);
    }
  }

  private goTo(site: Site): void {
    const { b, walk } = this;
    const { block } = site.point;
    if (!block) throw new Error("A jump leads into a block");
    const { region } = walk;
    const isOutside = region && (block.order < region.header.order || block.order > region.last);
    const open = walk.loops.find(({ flow }) => flow.header === block);
    if (isOutside || open || site.count === 0) b.place(b.block);
    if (isOutside) {
      this.changed();
      this.ensureRestart(site);
      this.stop("leaving", site);
    } else if (open) {
      if (open.flow === region) this.turns?.inputs.push(b.op("i32.sub", this.turns, 1));
      repeatLoop(this, open);
    } else if (this.arriveAt(site)) {
      const edge = { block: b.block, state: this.state };
      if (!walk.pending.get(block)?.push(edge)) walk.pending.set(block, [edge]);
    }
    this.isReachable = false;
  }

  private addReturn(result: Value): void {
    const { restart, linked } = this.state;
    this.walk.returns.push({ block: this.b.block, state: { slots: [], stack: [result], restart, linked } });
    this.isReachable = false;
  }
}

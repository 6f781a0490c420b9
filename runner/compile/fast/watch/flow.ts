// What can be told of a function without running it: its blocks and loops, its operand stack, and its live variables.
import type { Bytecode, Instruction, Slot } from "../../../engine/fast/bytecode.ts";
import type { Opcode } from "../../../engine/fast/opcodes.ts";

/** The function stays with the interpreter, for this reason. */
export class NotCompiled extends Error {}

/** A slot of the operand stack that stands for a construct: a `try`, a `for...of`, or a `finally` that is running. */
export interface Marker {
  readonly kind: "catch" | "iterator" | "finally";
  readonly position: number;
  /** The offset of the handler, or of the `finally` block. */
  readonly target: number;
  readonly outer: Marker | undefined;
}

export interface Point extends Instruction {
  readonly index: number;
  /** Of the operand stack before it. -1 if nothing leads here. */
  depth: number;
  marker: Marker | undefined;
  successors: Point[];
  /** Where an exception goes, if it stays in the function. */
  handler: Point | undefined;
  /** The block that it starts. */
  block: FlowBlock | undefined;
}

export interface FlowBlock {
  readonly first: Point;
  last: Point;
  readonly predecessors: FlowBlock[];
  loop: FlowLoop | undefined;
  /** Its place in `Flow.blocks`. */
  order: number;
}

export interface FlowLoop {
  readonly header: FlowBlock;
  parent: FlowLoop | undefined;
  readonly assigned: Set<number>;
  /** The order of its last block. */
  last: number;
}

export const SPECIAL = { callee: 2, newTarget: 3, homeObject: 4 } as const;

const MOST = { instructions: 20_000, slots: 1000, stack: 500, loopDepth: 30 } as const;
const set = (...ops: Opcode[]): ReadonlySet<Opcode> => new Set(ops);
const REFUSED = set("eval", "apply_eval", "with", "make_local_ref", "yield", "await", "return_async", "invalid");
const ENDS = set("return", "return_undef", "tail_call", "tail_call_method", "throw", "throw_error", "ret");
const CHANGES = set("put_loc_check", "set_loc_check", "put_loc_check_init", "inc_loc", "dec_loc", "add_loc");
const READS = set("get_loc", "get_loc_check", ...CHANGES);
const WRITES = set("put_loc", "set_loc", "set_loc_uninitialized", ...CHANGES);

function innermost(marker: Marker | undefined, isWanted: (marker: Marker) => boolean): Marker | undefined {
  let found = marker;
  while (found && !isWanted(found)) found = found.outer;
  return found;
}

/** The marker that `nip_catch` cuts the stack back to. */
export function catchingMarker({ marker }: Point): Marker | undefined {
  return innermost(marker, ({ kind }) => kind !== "finally");
}

export class Flow {
  readonly points: readonly Point[];
  readonly slots: readonly Slot[];
  /** Two more slots, for the values that a call gets besides its arguments. */
  readonly receiverSlot: number;
  readonly newTargetSlot: number;
  /** Each after all that jump forward to it, and each loop's in one run. */
  readonly blocks: FlowBlock[] = [];
  private readonly byOffset: Point[];
  private readonly words: number;
  private liveness: Int32Array | undefined;

  /** Throws NotCompiled. */
  constructor(bytecode: Bytecode) {
    const instructions = bytecode.instructions();
    this.slots = bytecode.slots();
    if (instructions.length > MOST.instructions || this.slots.length > MOST.slots || bytecode.stackSize > MOST.stack)
      throw new NotCompiled("it is too large");
    if (instructions.some(({ op }) => REFUSED.has(op))) throw new NotCompiled("it uses eval");
    this.points = instructions.map(({ op, offset, end, operand, pops, pushes }, index) => {
      const unknown = { depth: -1, marker: undefined, successors: [], handler: undefined, block: undefined };
      return { op, offset, end, operand, pops, pushes, index, ...unknown };
    });
    this.byOffset = new Array(bytecode.codeLength);
    for (const point of this.points) this.byOffset[point.offset] = point;
    this.receiverSlot = this.slots.length;
    this.newTargetSlot = this.slots.length + 1;
    this.words = (this.slots.length + 2 + 31) >> 5;
    this.followStack();
    this.orderBlocks(this.findLoops(this.findBlocks()), undefined, 0);
  }

  at(offset: number): Point {
    return this.byOffset[offset];
  }

  /** Whether the slot's value before this point may yet be read. */
  isLive({ index }: Point, slot: number): boolean {
    this.liveness ??= this.findLiveness();
    return ((this.liveness[index * this.words + (slot >> 5)] >> slot) & 1) === 1;
  }

  private followStack(): void {
    const pending: Point[] = [];
    const reach = (from: Point | undefined, offset: number, depth: number, marker: Marker | undefined): void => {
      const point = this.at(offset);
      if (!point || (point.depth >= 0 && point.depth !== depth)) throw new NotCompiled("its stack cannot be followed");
      from?.successors.push(point);
      if (point.depth >= 0) return;
      const handler = innermost(marker, ({ kind }) => kind === "catch");
      point.depth = depth;
      point.marker = marker;
      point.handler = handler && this.at(handler.target);
      pending.push(point);
    };
    reach(undefined, 0, 0, undefined);
    for (let point = pending.pop(); point; point = pending.pop()) {
      const { op, operand, end, depth, marker: outer } = point;
      const lowest = op === "nip_catch" ? (catchingMarker(point)?.position ?? 0) : depth - point.pops;
      const left = op === "for_of_next" ? outer : innermost(outer, ({ position }) => position < lowest);
      const after = lowest + point.pushes;
      if (op === "gosub") {
        reach(point, operand, depth + 1, { kind: "finally", position: depth, target: operand, outer });
        reach(undefined, end, depth, outer);
      } else if (op === "catch") {
        reach(point, end, after, { kind: "catch", position: depth, target: operand, outer });
        reach(point, operand, after, outer);
      } else if (op === "for_of_start")
        reach(point, end, after, { kind: "iterator", position: after - 1, target: 0, outer });
      else if (!ENDS.has(op) && op !== "goto") reach(point, end, after, left);
      if (op === "goto" || op === "if_true" || op === "if_false") reach(point, operand, after, left);
    }
    const calls = this.points.filter(({ op, depth }) => op === "gosub" && depth >= 0);
    for (const point of this.points)
      if (point.op === "ret" && point.depth >= 0)
        point.successors = calls
          .filter(({ operand }) => operand === point.marker?.target)
          .map(({ end }) => this.at(end));
  }

  /** In reverse postorder, where a block that is fallen into comes first. */
  private findBlocks(): FlowBlock[] {
    const start = (first: Point): FlowBlock => {
      first.block ??= { first, last: first, predecessors: [], loop: undefined, order: -1 };
      return first.block;
    };
    const goesOn = ({ successors, end, op }: Point): boolean =>
      successors.length === 1 && successors[0].offset === end && op !== "goto" && op !== "gosub" && op !== "ret";
    for (const point of this.points) if (!goesOn(point)) point.successors.forEach(start);
    const finished: FlowBlock[] = [];
    const path: { block: FlowBlock; left: Point[] }[] = [];
    const seen = new Set<FlowBlock>();
    const enter = (block: FlowBlock): void => {
      seen.add(block);
      while (goesOn(block.last) && !block.last.successors[0].block) [block.last] = block.last.successors;
      path.push({ block, left: [...block.last.successors] });
    };
    enter(start(this.points[0]));
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.left.pop()?.block;
      next?.predecessors.push(top.block);
      if (next && !seen.has(next)) enter(next);
      else if (!next) {
        finished.push(top.block);
        path.pop();
      }
    }
    return finished.reverse();
  }

  private findLoops(blocks: FlowBlock[]): FlowBlock[] {
    for (const [order, block] of blocks.entries()) block.order = order;
    // Inner loops come first this way.
    for (const header of blocks.toReversed()) {
      const ends = header.predecessors.filter(({ order }) => order >= header.order);
      if (ends.length === 0) continue;
      const loop: FlowLoop = { header, parent: undefined, assigned: new Set(), last: -1 };
      const body = new Set([header, ...ends]);
      for (const block of body) {
        if (block.order < header.order) throw new NotCompiled("it has a loop with two ways in");
        if (block !== header) for (const from of block.predecessors) body.add(from);
        if (block.loop) block.loop.parent ??= loop;
        block.loop ??= loop;
        for (const { op, operand } of this.points.slice(block.first.index, block.last.index + 1))
          if (WRITES.has(op)) loop.assigned.add(operand);
      }
    }
    return blocks;
  }

  private orderBlocks(blocks: readonly FlowBlock[], within: FlowLoop | undefined, depth: number): void {
    if (depth > MOST.loopDepth) throw new NotCompiled("its loops are nested too deeply");
    for (const block of blocks) {
      const { loop } = block;
      if (loop === within) block.order = this.blocks.push(block) - 1;
      else if (loop?.header === block && loop.parent === within) {
        this.orderBlocks(blocks, loop, depth + 1);
        loop.last = this.blocks.length - 1;
      }
    }
  }

  private slotReadBy({ op, operand }: Point): number {
    if (READS.has(op)) return operand;
    if (op === "push_this") return this.receiverSlot;
    const isNewTarget =
      op === "check_ctor" || op === "init_ctor" || (op === "special_object" && operand === SPECIAL.newTarget);
    return isNewTarget ? this.newTargetSlot : -1;
  }

  private findLiveness(): Int32Array {
    const { words } = this;
    const live = new Int32Array(this.points.length * words);
    const points = this.blocks.flatMap(({ first, last }) => this.points.slice(first.index, last.index + 1)).reverse();
    const reads = points.map((point) => this.slotReadBy(point));
    const writes = points.map(({ op, operand }) => (WRITES.has(op) ? operand : -1));
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (let at = 0; at < points.length; at++) {
        const { index, successors, handler } = points[at];
        for (let word = 0; word < words; word++) {
          let bits = 0;
          for (let each = 0; each < successors.length; each++) bits |= live[successors[each].index * words + word];
          if (writes[at] >> 5 === word) bits &= ~(1 << writes[at]);
          if (reads[at] >> 5 === word) bits |= 1 << reads[at];
          if (handler) bits |= live[handler.index * words + word];
          hasGrown ||= bits !== live[index * words + word];
          live[index * words + word] = bits;
        }
      }
    }
    return live;
  }
}

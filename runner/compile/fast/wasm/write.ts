// Turns a graph into a WebAssembly module. The code of failed guards comes after all the rest.
import type { Signature } from "../../../engine/fast/helpers.ts";
import { SAVED_VALUES } from "../../../engine/fast/workspace.ts";
import { CONTEXT, VALUE } from "../../../engine/layout.ts";
import { type Block, type Checkpoint, type Graph, type Guard, type Loop, type Node, nodesOfLoop } from "../ir/graph.ts";
import { Code, OWN_LOCALS } from "./code.ts";
import { assignLocals } from "./locals.ts";
import { ModuleWriter, typesOf } from "./module.ts";
import { LOOP_FUEL, writeNode } from "./nodes.ts";

/** Where a guard leaves its values, as indices in `SAVED_VALUES`. The graph's `saved` come first, then the checkpoint's. */
export interface SavedLayout {
  readonly owned: readonly { readonly index: number; readonly isObject: boolean }[];
}

export interface Target {
  readonly name: string;
  readonly signature: Signature;
  /** The addresses of QuickJS's runtime and context. */
  readonly runtime: number;
  readonly context: number;
  /** Gives the number by which the host will know a guard. */
  addGuard(guard: Guard, layout: SavedLayout): number;
}

export interface Written {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly localCount: number;
}

interface Stub extends SavedLayout {
  readonly values: readonly Node[];
  readonly references: readonly Node[];
}

const STORE_BY_TYPE = {
  i32: "i32.store",
  i64: "i64.store",
  f32: "f32.store",
  f64: "f64.store",
  void: "i32.store",
} as const;
const NODES_PER_FUEL = 16;
/** The interpreter counts each jump and each call, and polls after 10,000. */
const JUMPS_PER_TURN = 2;

class FunctionWriter {
  private readonly code: Code;
  private readonly localCount: number;
  private readonly stubs = new Map<Checkpoint, Stub[]>();
  private readonly handOver = {};
  /** For each loop, the labels of its poll and of what follows that, and how its turns are counted. */
  private readonly polls = new Map<Loop, { again: object; calls: number; size: number }>();

  constructor(
    private readonly graph: Graph,
    private readonly target: Target,
  ) {
    const parameterCount = typesOf(target.signature).parameters.length;
    const locals = assignLocals(graph, parameterCount + Object.keys(OWN_LOCALS).length);
    this.code = new Code(new ModuleWriter(target.signature), parameterCount, locals);
    this.localCount = locals.types.length;
  }

  write(): Written {
    const { code, graph } = this;
    const exits = graph.blocks.flatMap((block) => block.nodes).filter((node) => node.op !== "poll");
    const stubs = [...new Set(exits.flatMap(({ guard }) => (guard ? this.stubOf(guard) : [])))];
    code.i32(LOOP_FUEL).own("set", "fuel").open("block", this.handOver);
    for (const stub of stubs.toReversed()) code.open("block", stub);
    this.writeBlocks(0, graph.blocks.length - 1, undefined);
    for (const stub of stubs) {
      code.close();
      this.save(stub.values, graph.saved.length);
      code.jump("br", this.handOver);
    }
    code.close();
    this.save(graph.saved, 0);
    code.own("get", "guard").call("resume").op("end");
    return {
      wasm: code.module.finish(this.target.name, code.contents, code.rareBranches),
      localCount: this.localCount,
    };
  }

  /** Guards share their code if they hand over the same values. */
  private stubOf({ checkpoint, owned: references }: Guard): Stub {
    const stubs = this.stubs.get(checkpoint) ?? [];
    this.stubs.set(checkpoint, stubs);
    const found = stubs.find(
      (stub) =>
        stub.references.length === references.length && references.every((node) => stub.references.includes(node)),
    );
    if (found) return found;
    const values = [...checkpoint.values, ...references.filter((node) => !checkpoint.values.includes(node))];
    if (values.length + this.graph.saved.length > SAVED_VALUES.count) throw new Error("A guard has too many values");
    const first = this.graph.saved.length;
    const owned = references.map((node) => ({ index: first + values.indexOf(node), isObject: node.type === "i32" }));
    stubs.push({ values, references, owned });
    return stubs[stubs.length - 1];
  }

  private save(values: readonly Node[], first: number): void {
    const { code } = this;
    if (values.length > 0) code.i32(SAVED_VALUES.start + first * VALUE.bytes).own("set", "word");
    for (const [index, node] of values.entries())
      code
        .own("get", "word")
        .get(node)
        .access(STORE_BY_TYPE[node.type], index * VALUE.bytes);
  }

  private markGuard(guard: Guard): Stub {
    const stub = this.stubOf(guard);
    this.code.i32(this.target.addGuard(guard, { owned: stub.owned })).own("set", "guard");
    return stub;
  }

  private readonly exitIf = ({ guard }: Node): void => {
    if (!guard) return;
    const stub = this.markGuard(guard);
    this.code.rarely().jump("br_if", stub);
  };

  /** Every block that is jumped to gets a label, and all of those open here. */
  private writeBlocks(first: number, last: number, within: Loop | undefined): void {
    const { code, graph } = this;
    const parts: Block[] = [];
    for (let at = first; at <= last; at++) {
      const block = graph.blocks[at];
      parts.push(block);
      if (block.loop && block.loop !== within) at = block.loop.last;
    }
    const isJumpedTo = (block: Block): boolean =>
      block.index > first &&
      block.predecessors.some((from) => from.index < block.index && !this.fallsThrough(from, block));
    for (const block of parts.filter(isJumpedTo).reverse()) code.open("block", block);
    for (const block of parts) {
      if (isJumpedTo(block)) code.close();
      if (block.loop && block.loop !== within) this.writeLoop(block.loop);
      else this.writeBlock(block);
    }
  }

  private fallsThrough(from: Block, to: Block): boolean {
    return to.index === from.index + 1 && from.loop?.last !== from.index;
  }

  /** The poll is outside an inner loop of its own, so that its call does not take the registers from that. */
  private writeLoop(loop: Loop): void {
    const { code } = this;
    const nodes = nodesOfLoop(this.graph, loop);
    const poll = {
      again: {},
      calls: nodes.filter((node) => node.isEffect && node.op.startsWith("call")).length,
      size: nodes.length,
    };
    this.polls.set(loop, poll);
    code.open("loop", poll.again).open("block", poll).open("loop", loop);
    this.writeBlocks(loop.header.index, loop.last, loop);
    code.close().close().i32(LOOP_FUEL).own("set", "fuel");
    const guard = nodes.find((node) => node.op === "poll")?.guard;
    if (!guard) throw new Error("A loop has no poll");
    this.save(this.graph.saved, 0);
    this.save(this.markGuard(guard).values, this.graph.saved.length);
    code.own("get", "guard").call("poll").op("i32.eqz").jump("br_if", poll.again).jump("br", this.handOver).close();
  }

  /** A loop with calls uses the engine's own countdown, which the allocator ends when a collection is due. */
  private writeTurn(loop: Loop): void {
    const { code } = this;
    const poll = this.polls.get(loop);
    if (!poll) throw new Error("A loop is not open");
    if (poll.calls === 0)
      code
        .own("get", "fuel")
        .i32(Math.ceil(poll.size / NODES_PER_FUEL))
        .op("i32.sub")
        .own("tee", "fuel");
    else {
      const countdown = this.target.context + CONTEXT.pollCountdown;
      code
        .i32(countdown)
        .i32(countdown)
        .access("i32.load", 0)
        .i32(poll.calls + JUMPS_PER_TURN)
        .op("i32.sub");
      code.own("tee", "word").access("i32.store", 0).own("get", "word");
    }
    code.i32(0).op("i32.gt_s").jump("br_if", loop).jump("br", poll);
  }

  private writeBlock(block: Block): void {
    const { code } = this;
    const surroundings = { runtime: this.target.runtime, exitIf: this.exitIf };
    for (const node of block.nodes) {
      if (node.op === "poll") continue;
      writeNode(code, node, surroundings);
      if (node.type !== "void") code.set(node);
    }
    const { ending } = block;
    if (ending.kind === "stop") code.op("unreachable");
    else if (ending.kind === "return") code.get(ending.value).op("return");
    else if (ending.kind === "jump") this.writeJump(block, ending.target);
    else if (this.fallsThrough(block, ending.ifTrue))
      code.get(ending.value).op("i32.eqz").jump("br_if", ending.ifFalse);
    else this.writeJump(block, ending.ifFalse, code.get(ending.value).jump("br_if", ending.ifTrue));
  }

  private writeJump(from: Block, to: Block, code = this.code): void {
    const edge = to.predecessors.indexOf(from);
    for (const phi of to.phis) code.get(phi.inputs[edge]);
    for (const phi of to.phis.toReversed()) code.set(phi);
    if (to.loop && to.index <= from.index) this.writeTurn(to.loop);
    else if (!this.fallsThrough(from, to)) code.jump("br", to);
  }
}

export function writeWasm(graph: Graph, target: Target): Written {
  return new FunctionWriter(graph, target).write();
}

// The typed IR: blocks of nodes in static single assignment form, in an order where every loop is one run of blocks.
import type { Operation, Type } from "./operations.ts";

/** A part of memory. Two accesses can touch the same bytes only if they name the same region. */
export type Region = string;
/** What a call that may run anything writes. */
export const EVERYWHERE: readonly Region[] = ["*"];

/** How a node's result relates to counted references. */
export type Holding =
  /** It needs no count: it is no reference, or one that the function's caller keeps alive. */
  | "none"
  /** Its first input, in another form. */
  | "same"
  /** Good for as long as what its first input refers to is alive. */
  | "inside"
  /** A reference that its first input's object holds. It is counted only if it must outlast something that may free. */
  | "borrowed"
  | "owned";

/** The values from which the interpreter can go on. */
export interface Checkpoint {
  readonly values: Node[];
}

/** The way out of a node whose assumption fails. */
export interface Guard {
  checkpoint: Checkpoint;
  /** False if it must stay in its loop. */
  readonly mayHoist: boolean;
  isHoisted: boolean;
  /** The references that the code holds at this point. */
  owned: Node[];
}

const NONE: readonly never[] = [];

export class Node {
  block: Block | undefined;
  /** Nodes that must have run first, such as the guard that makes a load safe. */
  after: readonly Node[] = NONE;
  /** Values that it reaches through memory, and that must be alive while it runs. */
  keeps: readonly Node[] = NONE;
  /** Without a region, a load's memory never changes. */
  reads: Region | undefined;
  writes: readonly Region[] = NONE;
  /** Never moved, merged or dropped. */
  isEffect = false;
  /** Never moved or merged. */
  isPinned = false;
  mayFree = false;
  holding: Holding = "none";
  guard: Guard | undefined;
  replacement: Node | undefined;

  constructor(
    readonly id: number,
    public op: Operation,
    readonly type: Type,
    public inputs: Node[],
    public constant: number | bigint | string = 0,
  ) {}
}

export type Ending =
  | { readonly kind: "jump"; readonly target: Block }
  | { readonly kind: "branch"; value: Node; readonly ifTrue: Block; readonly ifFalse: Block }
  | { readonly kind: "return"; value: Node }
  /** Its last guard always fails. */
  | { readonly kind: "stop" };

/** A branch's targets have no other predecessor. A phi has an input for each of its block's, in their order. */
export class Block {
  index = -1;
  loop: Loop | undefined;
  readonly predecessors: Block[] = [];
  phis: Node[] = [];
  nodes: Node[] = [];
  ending: Ending = { kind: "stop" };

  get successors(): Block[] {
    const { ending } = this;
    if (ending.kind === "branch") return [ending.ifTrue, ending.ifFalse];
    return ending.kind === "jump" ? [ending.target] : [];
  }

  /** The value that its ending uses. */
  get value(): Node | undefined {
    return "value" in this.ending ? this.ending.value : undefined;
  }
}

/** Its header's first predecessor is the only way in. */
export interface Loop {
  readonly header: Block;
  readonly parent: Loop | undefined;
  /** For guards that are hoisted out of it. */
  readonly before: Checkpoint;
  /** The index of its last block. */
  last: number;
}

export interface Graph {
  readonly blocks: Block[];
  /** Outer ones before those inside them. */
  readonly loops: Loop[];
  /** The values that every guard hands over. */
  readonly saved: Node[];
  nodeCount: number;
}

export function isInLoop(block: Block | undefined, { header, last }: Loop): boolean {
  return block !== undefined && block.index >= header.index && block.index <= last;
}

export function nodesOfLoop({ blocks }: Graph, { header, last }: Loop): Node[] {
  return blocks.slice(header.index, last + 1).flatMap((block) => block.nodes);
}

export function latest(node: Node): Node {
  let found = node;
  while (found.replacement) found = found.replacement;
  return found;
}

function update(nodes: Node[]): void {
  for (let at = 0; at < nodes.length; at++) nodes[at] = latest(nodes[at]);
}

export function updateInputs(node: Node): void {
  update(node.inputs);
  if (node.after.length > 0) node.after = node.after.map(latest);
  if (node.keeps.length > 0) node.keeps = node.keeps.map(latest);
}

/** Has every use of a node that was replaced use its replacement, and drops it. */
export function applyReplacements(graph: Graph): void {
  const updated = new Set<Checkpoint>();
  const isKept = (node: Node): boolean => {
    if (node.replacement) return false;
    updateInputs(node);
    const checkpoint = node.guard?.checkpoint;
    if (checkpoint && !updated.has(checkpoint)) {
      updated.add(checkpoint);
      update(checkpoint.values);
    }
    return true;
  };
  for (const block of graph.blocks) {
    block.phis = block.phis.filter(isKept);
    block.nodes = block.nodes.filter(isKept);
    if ("value" in block.ending) block.ending.value = latest(block.ending.value);
  }
  update(graph.saved);
}

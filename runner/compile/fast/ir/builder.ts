import { Block, type Checkpoint, type Graph, type Loop, Node, type Region } from "./graph.ts";
import { type FixedOperation, type Load, type Operation, RESULT_TYPES, type Store, type Type } from "./operations.ts";

/** A number stands for an i32 constant. */
export type Input = Node | number;

/** An address, as a node and a constant that is not negative. */
export interface Place {
  readonly base: Node;
  readonly offset: number;
}

/** Adds nodes and blocks to a graph. */
export class Builder {
  readonly graph: Graph = { blocks: [], loops: [], saved: [], nodeCount: 0 };
  /** Where nodes are added. */
  block = new Block();
  private loop: Loop | undefined;
  private readonly constants = new Map<number | bigint | string, Node>();

  constructor() {
    this.place(this.block);
  }

  /** A node that is in no block yet. */
  make(op: Operation, type: Type, inputs: readonly Input[], constant?: Node["constant"]): Node {
    const nodes = inputs.map((input) => (typeof input === "number" ? this.i32(input) : input));
    return new Node(this.graph.nodeCount++, op, type, nodes, constant);
  }

  add(op: Operation, type: Type, inputs: readonly Input[], constant?: Node["constant"]): Node {
    const node = this.make(op, type, inputs, constant);
    node.block = this.block;
    this.block.nodes.push(node);
    return node;
  }

  op(op: FixedOperation, ...inputs: Input[]): Node {
    return this.add(op, RESULT_TYPES[op], inputs);
  }

  effect(op: Operation, type: Type, inputs: readonly Input[], constant?: Node["constant"]): Node {
    const node = this.add(op, type, inputs, constant);
    node.isEffect = true;
    return node;
  }

  i32(value: number): Node {
    return this.constant(value | 0, "i32", value | 0);
  }

  i64(value: bigint): Node {
    return this.constant(value, "i64", value);
  }

  f64(value: number): Node {
    return this.constant(Object.is(value, -0) ? "-0" : String(value), "f64", value);
  }

  parameter(index: number, type: Type): Node {
    return this.make("parameter", type, [], index);
  }

  select(ifTrue: Input, ifFalse: Input, condition: Node): Node {
    if (condition.op === "constant") return this.nodeOf(condition.constant ? ifTrue : ifFalse);
    return this.add("select", this.nodeOf(ifTrue).type, [ifTrue, ifFalse, condition]);
  }

  not(condition: Node): Node {
    return condition.op === "constant" ? this.i32(condition.constant ? 0 : 1) : this.op("i32.eqz", condition);
  }

  /** An address within the same thing as `base`. */
  offset(base: Node, bytes: Input): Node {
    const node = this.op("i32.add", base, bytes);
    node.holding = "inside";
    return node;
  }

  /** It is worked out where it is used, since a register costs more than a sum. */
  addressOf({ base, offset }: Place): Node {
    if (offset === 0) return base;
    const node = this.offset(base, offset);
    node.isPinned = true;
    return node;
  }

  load(op: Load, base: Input, offset: number, region: Region | undefined, ...after: (Node | undefined)[]): Node {
    const node = this.add(op, RESULT_TYPES[op], [base], offset);
    node.reads = region;
    if (after.length > 0) node.after = after.filter((each) => each !== undefined);
    return node;
  }

  /** The address of a part of what `base` points at. */
  follow(base: Node, offset: number, region: Region | undefined, ...after: (Node | undefined)[]): Node {
    const node = this.load("i32.load", base, offset, region, ...after);
    node.holding = "inside";
    return node;
  }

  /** A load from memory that has no region, such as a frame. */
  loadNow(op: Load, base: Input, offset: number): Node {
    const node = this.load(op, base, offset, undefined);
    node.isPinned = true;
    return node;
  }

  store(op: Store, base: Input, offset: number, value: Input, ...regions: Region[]): Node {
    const node = this.effect(op, "void", [base, value], offset);
    node.writes = regions;
    return node;
  }

  phi(type: Type, inputs: readonly Node[]): Node {
    const node = this.make("phi", type, inputs);
    node.block = this.block;
    this.block.phis.push(node);
    return node;
  }

  /** Makes a block the next in order, and goes on in it. */
  place(block: Block): void {
    this.block = block;
    if (block.index >= 0) return;
    block.index = this.graph.blocks.push(block) - 1;
    block.loop = this.loop;
  }

  /** Goes on in a block that gets its place later, so that the way out of a loop can lie outside it. */
  defer(block: Block): void {
    this.block = block;
  }

  jump(target: Block): void {
    this.block.ending = { kind: "jump", target };
    target.predecessors.push(this.block);
  }

  /** Gives the two blocks that follow, which are yet to be placed. */
  branch(value: Node): readonly [ifTrue: Block, ifFalse: Block] {
    const [ifTrue, ifFalse] = [new Block(), new Block()];
    this.block.ending = { kind: "branch", value, ifTrue, ifFalse };
    ifTrue.predecessors.push(this.block);
    ifFalse.predecessors.push(this.block);
    return [ifTrue, ifFalse];
  }

  /** Goes on in the header of a new loop. */
  openLoop(before: Checkpoint): Loop {
    const loop: Loop = { header: new Block(), parent: this.loop, before, last: -1 };
    this.graph.loops.push(loop);
    this.jump(loop.header);
    this.loop = loop;
    this.place(loop.header);
    return loop;
  }

  closeLoop(loop: Loop): void {
    loop.last = this.graph.blocks.length - 1;
    this.loop = loop.parent;
  }

  private nodeOf(input: Input): Node {
    return typeof input === "number" ? this.i32(input) : input;
  }

  private constant(key: number | bigint | string, type: Type, value: number | bigint): Node {
    const node = this.constants.get(key) ?? this.make("constant", type, [], value);
    this.constants.set(key, node);
    return node;
  }
}

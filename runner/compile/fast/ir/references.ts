// Counts references, and only those that need it. A value that was read from an object stays alive without a count of
// its own for as long as that object does and nothing runs that may free it.
import { TAG } from "../../../engine/layout.ts";
import { type Block, type Checkpoint, type Graph, Node } from "./graph.ts";

/** The reference that must be alive for a node's result to be good. */
function rootOf(node: Node | undefined): Node | undefined {
  let found = node;
  while (found && (found.holding === "same" || found.holding === "inside")) found = found.inputs[0];
  return found?.holding === "none" ? undefined : found;
}

/** The nearest counted reference that keeps a node's result alive. */
function ownerOf(node: Node): Node | undefined {
  let found = rootOf(node);
  while (found?.holding === "borrowed") found = rootOf(found.inputs[0]);
  return found;
}

function plainForm(node: Node): Node {
  return node.holding === "same" ? plainForm(node.inputs[0]) : node;
}

function mayBeCounted({ op, constant }: Node): boolean {
  if (op === "constant")
    return typeof constant !== "bigint" || BigInt.asUintN(64, constant) >> 32n >= 2 ** 32 + TAG.bigInt;
  return op === "box" ? constant === TAG.object : op !== "boxDouble" && op !== "boxNumber";
}

/** Which references are needed where. `referenceOf` says which one a use of a node needs. */
class Liveness {
  readonly atStart: Set<Node>[];
  private readonly byCheckpoint = new Map<Checkpoint, Node[]>();
  private readonly byNode: Node[][] = [];

  constructor(
    { blocks, loops }: Graph,
    private readonly referenceOf: (node: Node) => Node | undefined,
  ) {
    this.atStart = blocks.map(() => new Set());
    for (let hasGrown = true; hasGrown; hasGrown &&= loops.length > 0) {
      hasGrown = false;
      for (const block of blocks.toReversed()) {
        const live = this.atEnd(block);
        for (let at = block.nodes.length - 1; at >= 0; at--) this.stepBack(block.nodes[at], live);
        if (live.size === this.atStart[block.index].size) continue;
        this.atStart[block.index] = live;
        hasGrown ||= block.loop?.header === block;
      }
    }
  }

  /** Before the inputs of the next block's phis are handed over. */
  atEnd(block: Block): Set<Node> {
    const live = new Set<Node>();
    for (const next of block.successors) {
      for (const node of this.atStart[next.index]) if (node.op !== "phi" || node.block !== next) live.add(node);
      const edge = next.predecessors.indexOf(block);
      for (const node of this.referencesIn(next.phis.map((phi) => phi.inputs[edge]))) live.add(node);
    }
    return live;
  }

  usesOf(node: Node): Node[] {
    let uses = this.byNode[node.id];
    if (uses) return uses;
    uses = this.referencesIn(node.keeps.length > 0 ? [...node.inputs, ...node.keeps] : node.inputs);
    const checkpoint = node.guard?.checkpoint;
    if (checkpoint) {
      const saved = this.byCheckpoint.get(checkpoint) ?? this.referencesIn(checkpoint.values);
      this.byCheckpoint.set(checkpoint, saved);
      for (const each of saved) if (!uses.includes(each)) uses.push(each);
    }
    this.byNode[node.id] = uses;
    return uses;
  }

  stepBack(node: Node, live: Set<Node>): void {
    live.delete(node);
    for (const used of this.usesOf(node)) live.add(used);
  }

  private referencesIn(nodes: readonly Node[]): Node[] {
    const references: Node[] = [];
    for (const node of nodes) {
      const reference = this.referenceOf(node);
      if (reference && !references.includes(reference)) references.push(reference);
    }
    return references;
  }
}

/** An object that is taken from a borrowed value is borrowed itself, so that counting it needs no look at a tag. */
function refineHoldings({ blocks }: Graph): void {
  for (const block of blocks) {
    if (block.loop?.header !== block)
      for (const phi of block.phis) if (phi.inputs.every((input) => !rootOf(input))) phi.holding = "none";
    for (const node of block.nodes)
      if (node.op === "unbox" && node.holding === "same" && node.inputs[0].holding === "borrowed")
        node.holding = "borrowed";
  }
}

/** Makes owned each borrowed reference that must outlast a node that may free, and gives those. */
function takeOwnership(graph: Graph): Set<Node> {
  const taken = new Set<Node>();
  if (!graph.blocks.some((block) => block.nodes.some((node) => node.mayFree))) return taken;
  const liveness = new Liveness(graph, (node) => {
    const root = rootOf(node);
    return root?.holding === "borrowed" ? root : undefined;
  });
  for (const block of graph.blocks) {
    const live = liveness.atEnd(block);
    for (const node of block.nodes.toReversed()) {
      // A release is done with its input before it frees, and a call is not.
      if (node.mayFree && node.op === "release") for (const each of live) taken.add(each);
      liveness.stepBack(node, live);
      if (node.mayFree && node.op !== "release") for (const each of live) taken.add(each);
    }
  }
  for (const node of taken) node.holding = "owned";
  return taken;
}

class Counter {
  private readonly taken: Set<Node>;
  private readonly liveness: Liveness;

  constructor(private readonly graph: Graph) {
    refineHoldings(graph);
    this.taken = takeOwnership(graph);
    this.liveness = new Liveness(graph, ownerOf);
  }

  count(block: Block): void {
    const live = this.liveness.atEnd(block);
    const reversed = this.handOver(block, live).reverse();
    for (const node of block.nodes.toReversed()) {
      const dying = this.liveness.usesOf(node).filter((used) => !live.has(used));
      for (const used of dying) {
        // The last use of a count can take it over, and a value that turned out to be a number has none.
        if (node.op === "retain" && plainForm(node.inputs[0]) === used) node.op = "copy";
        else if (!provesUncounted(node) || node.inputs[0] !== used) reversed.push(this.change("release", used, block));
      }
      if (node.holding === "owned" && !live.has(node)) reversed.push(this.change("release", node, block));
      if (this.taken.has(node)) reversed.push(this.change("retain", node, block));
      reversed.push(node);
      this.liveness.stepBack(node, live);
      if (node.guard) node.guard.owned = [...live];
    }
    const [before] = block.predecessors;
    const arriving = before?.ending.kind === "branch" ? [...this.liveness.atEnd(before)] : block.phis;
    for (const node of arriving)
      if (node.holding === "owned" && !live.has(node)) reversed.push(this.change("release", node, block));
    block.nodes = reversed.reverse();
  }

  /** Gives each counted phi of the next block a reference, and drops those that end here. */
  private handOver(block: Block, live: ReadonlySet<Node>): Node[] {
    if (block.ending.kind !== "jump") return [];
    const { target } = block.ending;
    const needed = this.liveness.atStart[target.index];
    const dying = new Set(
      [...live].filter((node) => !needed.has(node) || (node.op === "phi" && node.block === target)),
    );
    const changes: Node[] = [];
    for (const phi of target.phis) {
      const input = phi.inputs[target.predecessors.indexOf(block)];
      if (phi.holding === "owned" && !dying.delete(plainForm(input)) && mayBeCounted(input))
        changes.push(this.change("retain", input, block));
    }
    return [...changes, ...[...dying].map((node) => this.change("release", node, block))];
  }

  private change(op: "retain" | "release", value: Node, block: Block): Node {
    const node = new Node(this.graph.nodeCount++, op, "void", [value]);
    node.block = block;
    return node;
  }
}

function provesUncounted({ op, constant }: Node): boolean {
  return op === "unboxNumber" || (op === "unbox" && constant !== TAG.object);
}

/** The last pass: nothing may be moved or merged after it. */
export function countReferences(graph: Graph): void {
  const counter = new Counter(graph);
  for (const block of graph.blocks) counter.count(block);
}

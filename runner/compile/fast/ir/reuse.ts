// Value numbering: a node that repeats one that has always run before it, on the same memory, gives way to that one.
import { TAG } from "../../../engine/layout.ts";
import {
  applyReplacements,
  type Block,
  EVERYWHERE,
  type Graph,
  type Node,
  nodesOfLoop,
  type Region,
  updateInputs,
} from "./graph.ts";

const [ALL] = EVERYWHERE;

/** When each region was last written. A higher number is later. */
type Versions = Map<Region, number>;

class Reuse {
  private readonly known = new Map<string, Node[]>();
  private readonly dominators: Block[] = [];
  private readonly atEnd: Versions[] = [];
  private versions: Versions = new Map();
  private clock = 0;

  constructor(private readonly graph: Graph) {}

  run(): void {
    for (const block of this.graph.blocks) {
      this.enter(block);
      for (const node of block.nodes) this.visit(node, block);
      this.atEnd[block.index] = this.versions;
    }
    applyReplacements(this.graph);
  }

  private enter(block: Block): void {
    const [first, ...others] = block.predecessors.filter(({ index }) => index < block.index);
    if (!first) return;
    this.dominators[block.index] = others.reduce((common, other) => this.commonDominator(common, other), first);
    const versions = new Map(this.atEnd[first.index]);
    for (const other of others.map(({ index }) => this.atEnd[index]))
      for (const region of [...versions.keys(), ...other.keys()])
        if (versions.get(region) !== other.get(region)) versions.set(region, ++this.clock);
    this.versions = versions;
    if (block.loop?.header === block) for (const node of nodesOfLoop(this.graph, block.loop)) this.write(node);
  }

  private commonDominator(one: Block, other: Block): Block {
    let [a, b] = [one, other];
    while (a !== b) {
      if (a.index > b.index) a = this.dominators[a.index];
      else b = this.dominators[b.index];
    }
    return a;
  }

  private write({ writes }: Node): void {
    if (writes === EVERYWHERE) this.versions.clear();
    for (const region of writes) this.versions.set(region, ++this.clock);
  }

  private versionOf(region: Region | undefined): number {
    return region === undefined ? 0 : Math.max(this.versions.get(ALL) ?? 0, this.versions.get(region) ?? 0);
  }

  private visit(node: Node, block: Block): void {
    updateInputs(node);
    this.write(node);
    if (node.op === "i64.store" && node.writes.length > 0) this.rememberStored(node);
    if (node.isEffect || node.isPinned) return;
    node.replacement = undoBoxing(node) ?? this.impliedBy(node, block);
    if (node.replacement) return;
    let key = `${node.op} ${node.op === "requireAbove" ? 0 : node.constant} ${this.versionOf(node.reads)}`;
    for (const input of node.inputs) key += ` ${input.id}`;
    const earlier = this.find(key, block);
    if (earlier?.op === "requireAbove" && earlier.constant < node.constant) {
      // In one block, the first check may as well ask for all that the later ones will.
      if (earlier.block !== block) {
        this.remember(key, node);
        return;
      }
      earlier.constant = node.constant;
    }
    if (!earlier) this.remember(key, node);
    else if (earlier.op !== "i64.store") node.replacement = earlier;
    else node.replacement = earlier.inputs[1].op === "retain" ? earlier.inputs[1].inputs[0] : earlier.inputs[1];
  }

  private rememberStored(store: Node): void {
    for (const region of store.writes)
      this.remember(`i64.load ${store.constant} ${this.versionOf(region)} ${store.inputs[0].id}`, store);
  }

  private impliedBy({ op, inputs }: Node, block: Block): Node | undefined {
    if (op !== "requireUncounted") return undefined;
    const { id } = inputs[0];
    return this.find(`unboxNumber 0 0 ${id}`, block) ?? this.find(`unbox ${TAG.int} 0 ${id}`, block);
  }

  private remember(key: string, node: Node): void {
    if (!this.known.get(key)?.push(node)) this.known.set(key, [node]);
  }

  private find(key: string, block: Block): Node | undefined {
    return this.known.get(key)?.findLast((node) => {
      const wanted = node.block?.index ?? 0;
      let above = block;
      while (above.index > wanted) above = this.dominators[above.index];
      return above.index === wanted;
    });
  }
}

/** A value that was stored and is read again need not go through its box. It may change the node instead. */
function undoBoxing(node: Node): Node | undefined {
  const [boxed] = node.inputs;
  if (node.op !== "unbox" && node.op !== "unboxNumber" && node.op !== "requireUncounted") return undefined;
  const isNumber = boxed.op === "boxDouble" || boxed.op === "boxNumber";
  if (!isNumber && boxed.op !== "box") return undefined;
  const [bare] = boxed.inputs;
  if (node.op === "requireUncounted") return isNumber || boxed.constant !== TAG.object ? boxed : undefined;
  if (node.op === "unboxNumber" ? isNumber : !isNumber && boxed.constant === node.constant) return bare;
  if (node.op === "unboxNumber" && boxed.constant === TAG.int)
    Object.assign(node, { op: "f64.convert_i32_s", inputs: [bare], guard: undefined });
  return undefined;
}

export function reuseValues(graph: Graph): void {
  new Reuse(graph).run();
}

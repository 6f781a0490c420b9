import type { Spot } from "../../../compile/debug/sources.ts";
import type { CartFunction } from "../code/cart-function.ts";

/** A function on the stack: the cart's, with the place that it has got to, or the SDK's by its name. */
export type Site = { readonly code: CartFunction; readonly spot: Spot | undefined } | string;

export type NodeKind = "root" | "cart" | "library" | "drawing" | "collection";

/** One function, as called from one chain of others. */
export interface CallNode {
  readonly id: number;
  readonly kind: NodeKind;
  readonly name: string;
  readonly code?: CartFunction;
  readonly parent?: CallNode;
  /** In the order in which they were first seen. */
  readonly children: Map<unknown, CallNode>;
  selfMs: number;
  /** Its own time, by line. */
  readonly lineMs: Map<number, number>;
}

const NAMES = { root: "(root)", drawing: "(drawing)", collection: "(garbage collector)" } as const;
const FIRST_INTERVAL_MS = 0.1;
const MAX_TICKS = 1_000_000;

/** Where the sampled time has gone. */
export class CallTree {
  readonly nodes: CallNode[] = [];
  readonly root = this.addNode({ kind: "root", name: NAMES.root });
  /** The time of each line, with all that it calls. */
  readonly lines = new Map<string, { readonly spot: Spot; ms: number }>();
  /** The ids of the nodes that were running at even intervals, in order. */
  ticks: number[] = [];
  intervalMs: number = FIRST_INTERVAL_MS;
  private untickedMs = 0;
  /** Those of the sample being taken. */
  private spots = new Map<string, Spot>();
  private lastSpot: Spot | undefined;

  beginSample(): void {
    this.spots = new Map();
  }

  enter(parent: CallNode, site: Site): CallNode {
    if (typeof site === "string") return this.childOf(parent, site, { kind: "library", name: site });
    const { code, spot } = site;
    this.lastSpot = spot;
    if (spot) this.spots.set(`${spot.line} ${spot.file}`, spot);
    return this.childOf(parent, code, { kind: "cart", name: code.label, code });
  }

  child(parent: CallNode, kind: "drawing" | "collection"): CallNode {
    return this.childOf(parent, NAMES[kind], { kind, name: NAMES[kind] });
  }

  /** Ends a sample. */
  add(node: CallNode, ms: number): void {
    node.selfMs += ms;
    const line = node.kind === "cart" && this.lastSpot?.line;
    if (line) node.lineMs.set(line, (node.lineMs.get(line) ?? 0) + ms);
    for (const [key, spot] of this.spots) this.lines.set(key, { spot, ms: (this.lines.get(key)?.ms ?? 0) + ms });
    for (this.untickedMs += ms; this.untickedMs >= this.intervalMs; this.untickedMs -= this.intervalMs)
      this.ticks.push(node.id);
    if (this.ticks.length <= MAX_TICKS) return;
    this.ticks = this.ticks.filter((_, index) => index % 2 === 0);
    this.intervalMs *= 2;
  }

  private childOf(parent: CallNode, key: unknown, fields: Pick<CallNode, "kind" | "name" | "code">): CallNode {
    const child = parent.children.get(key) ?? this.addNode({ ...fields, parent });
    parent.children.set(key, child);
    return child;
  }

  private addNode(fields: Pick<CallNode, "kind" | "name" | "code" | "parent">): CallNode {
    const node = { ...fields, id: this.nodes.length + 1, children: new Map(), selfMs: 0, lineMs: new Map() };
    this.nodes.push(node);
    return node;
  }
}

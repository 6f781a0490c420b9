import type { Block, Graph, Node } from "../ir/graph.ts";
import type { Type } from "../ir/operations.ts";

export interface Locals {
  /** By a node's id. Undefined for one whose result is not used. */
  readonly indices: readonly (number | undefined)[];
  readonly types: readonly Type[];
}

/**
 * Gives each node a local, and uses each again once its node is dead: a browser's first compiler gives every local a place
 * on the native stack, and its second takes time for each at every branch.
 */
export function assignLocals(graph: Graph, firstIndex: number): Locals {
  const starts: number[] = [];
  const ends: number[] = [];
  let count = 0;
  for (const block of graph.blocks) {
    starts.push(count);
    count += block.nodes.length;
    ends.push(count++);
  }
  const born: Node[][] = [];
  const lastUse: number[] = [];
  const use = (node: Node, at: number, block: Block): void => {
    if (!node.block) return;
    let until = at;
    for (let loop = block.loop; loop && node.block.index < loop.header.index; loop = loop.parent)
      until = ends[loop.last];
    if (!(lastUse[node.id] >= until)) lastUse[node.id] = until;
  };
  const bear = (node: Node, at: number): void => {
    if (!born[at]?.push(node)) born[at] = [node];
  };
  for (const block of graph.blocks) {
    const { predecessors, nodes } = block;
    for (const phi of block.phis) {
      bear(phi, Math.min(...predecessors.map(({ index }) => ends[index])));
      for (const [edge, from] of predecessors.entries()) {
        use(phi.inputs[edge], ends[from.index], from);
        // It is set there, so its local must be its own until then.
        lastUse[phi.id] = Math.max(lastUse[phi.id] ?? 0, ends[from.index] + 1);
      }
    }
    for (let index = 0; index < nodes.length; index++) {
      const [node, at] = [nodes[index], starts[block.index] + index];
      if (node.type !== "void") bear(node, at);
      for (const input of node.inputs) use(input, at, block);
      if (!node.guard) continue;
      for (const value of node.guard.checkpoint.values) use(value, at, block);
      for (const value of node.guard.owned) use(value, at, block);
    }
    if (block.value) use(block.value, ends[block.index], block);
  }
  for (const node of graph.saved) lastUse[node.id] = count;

  const indices: number[] = [];
  const types: Type[] = [];
  const free: Record<Type, number[]> = { i32: [], i64: [], f32: [], f64: [], void: [] };
  const dying: Node[][] = [];
  for (let at = 0; at < count; at++) {
    for (const node of dying[at] ?? []) free[node.type].push(indices[node.id]);
    for (const node of born[at] ?? []) {
      const until = lastUse[node.id];
      if (until === undefined) continue;
      indices[node.id] = free[node.type].pop() ?? firstIndex + types.push(node.type) - 1;
      if (!dying[until]?.push(node)) dying[until] = [node];
    }
  }
  return { indices, types };
}

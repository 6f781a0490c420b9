import { EVERYWHERE, type Graph, isInLoop, type Node, nodesOfLoop } from "./graph.ts";

/** Moves what is the same in every turn of a loop to just before it, guards included. */
export function hoistInvariants(graph: Graph): void {
  for (const loop of graph.loops.toReversed()) {
    const written = new Set(nodesOfLoop(graph, loop).flatMap((node) => node.writes));
    const writesAll = written.has(EVERYWHERE[0]);
    const [before] = loop.header.predecessors;
    const isOutside = (node: Node): boolean => !isInLoop(node.block, loop);
    const stays = (node: Node): boolean => {
      if (node.isEffect || node.isPinned || node.guard?.mayHoist === false) return true;
      if (node.reads !== undefined && (writesAll || written.has(node.reads))) return true;
      if (!node.inputs.every(isOutside) || !node.after.every(isOutside)) return true;
      node.block = before;
      before.nodes.push(node);
      if (node.guard) Object.assign(node.guard, { checkpoint: loop.before, isHoisted: true });
      return false;
    };
    for (const block of graph.blocks.slice(loop.header.index, loop.last + 1)) block.nodes = block.nodes.filter(stays);
  }
}

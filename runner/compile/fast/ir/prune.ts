import { applyReplacements, type Checkpoint, type Graph, latest, type Node } from "./graph.ts";

/** Drops the phis that choose between one value and themselves. */
export function dropNeedlessPhis(graph: Graph): void {
  const phis = graph.blocks.flatMap((block) => block.phis);
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const phi of phis) {
      if (phi.replacement) continue;
      const others = phi.inputs.map(latest).filter((input) => input !== phi);
      if (others.some((input) => input !== others[0])) continue;
      phi.replacement = others[0];
      hasChanged = true;
    }
  }
  applyReplacements(graph);
}

/** Drops the nodes whose results nothing needs. Guards stay, since later code may rest on what they found. */
export function dropUnused(graph: Graph): void {
  const isUsed = new Uint8Array(graph.nodeCount);
  const seen = new Set<Checkpoint>();
  const pending: Node[] = [];
  const use = (node: Node): void => {
    if (isUsed[node.id]) return;
    isUsed[node.id] = 1;
    pending.push(node);
  };
  graph.saved.forEach(use);
  for (const block of graph.blocks) {
    for (const node of block.nodes) if (node.isEffect || node.guard) use(node);
    if (block.value) use(block.value);
  }
  for (let node = pending.pop(); node; node = pending.pop()) {
    node.inputs.forEach(use);
    node.keeps.forEach(use);
    const checkpoint = node.guard?.checkpoint;
    if (!checkpoint || seen.has(checkpoint)) continue;
    seen.add(checkpoint);
    checkpoint.values.forEach(use);
  }
  for (const block of graph.blocks) {
    block.phis = block.phis.filter((phi) => isUsed[phi.id]);
    block.nodes = block.nodes.filter((node) => isUsed[node.id]);
  }
}

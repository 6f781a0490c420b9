// A call tree as plain data: for people, and in Chrome's format.
import { linesOf, type Place, type Spot } from "../../../compile/debug/sources.ts";
import { startsWithDirective } from "../../../compile/fast/directive.ts";
import type { CartFunction } from "../code/cart-function.ts";
import type { CallNode, CallTree, NodeKind } from "./call-tree.ts";

export interface FunctionCost {
  /** Such as "Enemy.update". The SDK's functions have no file. */
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  /** In its own code, and in the built-ins that this calls. */
  readonly selfMs: number;
  /** With all that it calls. */
  readonly totalMs: number;
  /** Whether "use fast" is in force there. */
  readonly isFast: boolean;
  /** The brace after which that directive would go. */
  readonly brace?: Place;
}

export interface LineCost {
  readonly file: string;
  readonly line: number;
  /** With all that it calls. */
  readonly ms: number;
}

/** A bar of a flame chart. */
export interface Flame extends Pick<FunctionCost, "name" | "file" | "line" | "selfMs" | "totalMs"> {
  readonly kind: NodeKind;
  readonly depth: number;
  readonly startMs: number;
}

export interface Profile {
  readonly totalMs: number;
  /** Costliest first, by their own time. */
  readonly functions: readonly FunctionCost[];
  readonly lines: readonly LineCost[];
  readonly flames: readonly Flame[];
}

/** What Chrome's DevTools, VS Code and speedscope open as a .cpuprofile. Its times are in microseconds. */
export interface CpuProfile {
  readonly nodes: readonly {
    readonly id: number;
    readonly callFrame: {
      readonly functionName: string;
      readonly scriptId: string;
      readonly url: string;
      readonly lineNumber: number;
      readonly columnNumber: number;
    };
    readonly hitCount: number;
    readonly children: readonly number[];
    readonly positionTicks: readonly { readonly line: number; readonly ticks: number }[];
  }[];
  readonly startTime: number;
  readonly endTime: number;
  readonly samples: readonly number[];
  readonly timeDeltas: readonly number[];
}

type PlaceOf = (spot: Spot) => Place;

const CONSOLE = "(console)";

function fastnessOf(code: CartFunction | undefined, placeOf: PlaceOf): Pick<FunctionCost, "isFast" | "brace"> {
  const around = code?.outline ? code.script.functionsAround(code.outline) : [];
  const isFileFast = code?.spot && startsWithDirective(linesOf(code.spot.files, code.spot.file).join("\n"));
  if ((isFileFast && around.length > 0) || around.some(({ directives }) => directives.includes("use fast")))
    return { isFast: true };
  // An arrow function that is one expression has no room for it, but gets it from the function around it.
  const block = code?.outline?.isSuspendable ? undefined : around.find(({ codeStart }) => codeStart !== undefined);
  const spot = block && code?.script.source.locate(block.body.start);
  return { isFast: false, brace: spot && placeOf(spot) };
}

/** @param runs How many times the same frames were sampled. The times are those of one. */
export function profileOf(tree: CallTree, placeOf: PlaceOf, runs = 1): Profile {
  const totals = tree.nodes.map(({ selfMs }) => selfMs / runs);
  for (const { id, parent } of tree.nodes.toReversed()) if (parent) totals[parent.id - 1] += totals[id - 1];
  const functions = new Map<string, FunctionCost>();
  const flames: Flame[] = [];
  const open = new Set<string>();
  function visit(node: CallNode, depth: number, startMs: number): void {
    const { file, line } = node.code?.spot ? placeOf(node.code.spot) : { file: undefined, line: undefined };
    const [name, selfMs, totalMs] = [
      node.kind === "root" ? CONSOLE : node.name,
      node.selfMs / runs,
      totals[node.id - 1],
    ];
    const key = JSON.stringify([name, file, line]);
    const before = functions.get(key) ?? { name, file, line, selfMs: 0, totalMs: 0, ...fastnessOf(node.code, placeOf) };
    // A function that calls itself counts once.
    const isInside = open.has(key);
    functions.set(key, {
      ...before,
      selfMs: before.selfMs + selfMs,
      totalMs: before.totalMs + (isInside ? 0 : node.parent ? totalMs : selfMs),
    });
    if (node.parent) flames.push({ name, file, line, kind: node.kind, depth, startMs, selfMs, totalMs });
    open.add(key);
    let at = startMs;
    for (const child of node.children.values()) {
      visit(child, depth + 1, at);
      at += totals[child.id - 1];
    }
    if (!isInside) open.delete(key);
  }
  visit(tree.root, -1, 0);
  return {
    totalMs: totals[0],
    functions: [...functions.values()].filter(({ totalMs }) => totalMs > 0).sort((a, b) => b.selfMs - a.selfMs),
    lines: [...tree.lines.values()].map(({ spot, ms }) => ({
      file: spot.file,
      line: placeOf(spot).line,
      ms: ms / runs,
    })),
    flames,
  };
}

export function cpuProfileOf({ nodes, ticks, intervalMs }: CallTree): CpuProfile {
  // Viewers take the root itself to be never running.
  const program = nodes.length + 1;
  const samples = ticks.map((id) => (id === 1 ? program : id));
  const hits = new Uint32Array(program + 1);
  for (const id of samples) hits[id]++;
  const files = [...new Set(nodes.map(({ code }) => code?.spot?.file))];
  const describe = (id: number, functionName: string, node?: CallNode): CpuProfile["nodes"][number] => {
    const { file, line = 0, column = 0 } = node?.code?.spot ?? {};
    const url = file ?? (node?.kind === "library" ? "smelt" : "");
    return {
      id,
      callFrame: {
        functionName,
        scriptId: String(files.indexOf(file)),
        url,
        lineNumber: line - 1,
        columnNumber: column - 1,
      },
      hitCount: hits[id],
      children: [...[...(node?.children.values() ?? [])].map((child) => child.id), ...(id === 1 ? [program] : [])],
      positionTicks: [...(node?.lineMs ?? [])].map(([at, ms]) => ({ line: at, ticks: Math.round(ms / intervalMs) })),
    };
  };
  const interval = Math.round(intervalMs * 1000);
  return {
    nodes: [...nodes.map((node) => describe(node.id, node.name, node)), describe(program, "(program)")],
    startTime: 0,
    endTime: (samples.length + 1) * interval,
    samples,
    timeDeltas: samples.map(() => interval),
  };
}

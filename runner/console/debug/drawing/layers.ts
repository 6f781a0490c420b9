// Who drew this? Finds the draws that show in one pixel.
import { type Blending, blendingOf, type DrawState, type Source, type Surface } from "../../../graphics/backend.ts";
import { verticesOf } from "../../../graphics/geometry.ts";
import type { History } from "../history.ts";
import type { Layer, Moment, Search } from "../types.ts";
import { type Fragment, fragmentsAt } from "./coverage.ts";
import { entryOf, type Operation, operationsOf } from "./operations.ts";

interface Hit {
  readonly moment: Moment | undefined;
  readonly what: string;
  /** How much of what is under it it hides. A light or a shade hides nothing. */
  readonly cover: number;
  /** How likely it is to be the thing that the user sees, from 0 to 1. */
  readonly weight: number;
}

const SHAPES = { 2: "line", 3: "triangle", 4: "quad" } as const;
const BLENDINGS: Readonly<Record<Blending, string>> = {
  over: "",
  add: ", added",
  invert: ", inverting",
  multiply: ", multiplying",
};
const [FAINTEST, PLAIN_TO_SEE, OPAQUE] = [0.02, 0.3, 0.98];
const MAX_LAYERS = 40;

function texelOf({ u, v }: Fragment, { width, height }: Source, repeats: boolean): [number, number] {
  const place = (share: number, size: number): number =>
    Math.min(Math.max(Math.floor((repeats ? share - Math.floor(share) : share) * size), 0), size - 1);
  return [place(u, width), place(v, height)];
}

function passes({ depthTest }: DrawState, depth: number, stored: number | undefined): boolean {
  if (depthTest === "off" || stored === undefined) return true;
  return depthTest === "less" ? depth < stored : depth >= stored - 1e-6;
}

/** What one fragment puts on its target, bottom first. One that copies another target brings that one's layers along. */
function hitsOf(operations: readonly Operation[], index: number, state: DrawState, fragment: Fragment): Hit[] {
  const { source, primitive, repeat } = state;
  const { moment } = operations[index];
  const blending = blendingOf(state.blend);
  const [x, y] = source ? texelOf(fragment, source, repeat) : [0, 0];
  const texel =
    source?.kind === "picture" ? source.data.subarray(4 * (y * source.width + x)).subarray(0, 4) : [255, 255, 255, 255];
  const alpha = (fragment.alpha * texel[3]) / 255;
  const strength = blending === "add" ? (alpha * Math.max(texel[0], texel[1], texel[2])) / 255 : alpha;
  if (strength < FAINTEST) return [];
  const shape = source?.kind === "surface" ? "A render target" : `A ${source ? "textured " : ""}${SHAPES[primitive]}`;
  const what = shape + BLENDINGS[blending] + (alpha < OPAQUE ? `, ${Math.round(alpha * 100)}% opaque` : "");
  const isPaint = blending === "over" || blending === "add";
  const own = { moment, what, cover: blending === "over" ? alpha : 0, weight: isPaint ? strength : 0 };
  if (source?.kind !== "surface" || !isPaint) return [own];
  const inner = hitsIn(operations, index, source, x, y);
  // Drawn in an earlier frame, so this copy is all that is known.
  if (inner.hits.length === 0) return inner.isCleared ? [] : [own];
  return [
    ...inner.hits.map((hit) => ({ ...hit, cover: hit.cover * own.cover, weight: hit.weight * strength })),
    { ...own, cover: 0, weight: 0 },
  ];
}

/** Bottom first, from the operations before `end`. */
function hitsIn(
  operations: readonly Operation[],
  end: number,
  surface: Surface,
  x: number,
  y: number,
): { hits: Hit[]; isCleared: boolean } {
  let hits: Hit[] = [];
  let isCleared = false;
  let depth: number | undefined;
  for (const [index, operation] of operations.slice(0, end).entries()) {
    if (operation.kind === "clear") {
      const { target, colour, moment } = operation;
      if (target === surface) depth = operation.depth ?? depth;
      if (target !== surface || colour === null) continue;
      isCleared = true;
      hits =
        colour >>> 24 === 0 && end < operations.length ? [] : [{ moment, what: "The clearing", cover: 1, weight: 1 }];
    } else if (operation.state.target === surface) {
      const { state, geometry } = operation;
      for (const fragment of fragmentsAt(state, verticesOf(geometry), x, y)) {
        if (!passes(state, fragment.depth, depth)) continue;
        if (state.depthWrite && state.depthTest !== "off") depth = fragment.depth;
        hits.push(...hitsOf(operations, index, state, fragment));
      }
    }
  }
  return { hits, isCleared };
}

/** Topmost first, down to the first that is opaque. If the frame left the pixel alone, earlier ones are searched. */
export function* layersAt(history: History, last: number, x: number, y: number): Search<Layer[]> {
  const { tracer } = history;
  for (let frame = last; frame >= 0; frame--) {
    const operations = yield* operationsOf(history, frame, true);
    const all = hitsIn(operations, operations.length, tracer.machine.screenSurface, x, y).hits.reverse();
    const opaque = all.findIndex(({ cover }) => cover >= OPAQUE);
    const shown = opaque < 0 ? all : all.slice(0, opaque + 1);
    const isClearing = (hit: Hit): boolean => hit.what === "The clearing";
    const main =
      shown.find((hit) => hit.weight >= PLAIN_TO_SEE && !isClearing(hit)) ??
      shown.find(({ weight }) => weight > 0) ??
      shown[0];
    const layers = shown.filter((hit, index) => index < MAX_LAYERS || hit === main);
    if (main)
      return layers.map((hit) => ({
        moment: hit.moment,
        what: hit.what,
        place: entryOf(tracer, hit.moment),
        isMain: hit === main,
      }));
    yield { done: last - frame, total: last };
  }
  return [];
}

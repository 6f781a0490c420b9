// Why a frame took as many draw calls as it did.
import { vertexCountOf } from "../../../graphics/geometry.ts";
import { BATCH_VERTICES } from "../../../graphics/vertices.ts";
import type { History } from "../history.ts";
import type { Search, Split } from "../types.ts";
import { entryOf, type Operation, operationsOf } from "./operations.ts";

type Draw = Extract<Operation, { kind: "draw" }>;

const isDraw = (operation: Operation): operation is Draw => operation.kind === "draw";

function reasonFor({ state, geometry }: Draw, previous: Operation | undefined): string {
  if (!previous) return "The frame's first";
  if (previous.kind === "clear")
    return previous.target === state.target ? "The first after a clearing" : "Another render target";
  const before = previous.state;
  if (state.target !== before.target) return "Another render target";
  const changes = [
    state.primitive !== before.primitive && "kind of primitive",
    state.source !== before.source && "texture",
    (state.blend !== before.blend || state.depthWrite !== before.depthWrite) && "blend mode",
    (state.nearest !== before.nearest || state.repeat !== before.repeat) && "texture filter or wrapping",
    state.matrix.some((value, index) => value !== before.matrix[index]) && "camera or placing",
    state.depthTest !== before.depthTest && "depth test",
  ].filter(Boolean);
  if (changes.length > 0) return `Another ${changes.join(", ")}`;
  if (vertexCountOf(previous.geometry) > BATCH_VERTICES - 4) return "The batch was full";
  if (state.sampleArea !== before.sampleArea) return "Sprites and pieces of a shape are sampled differently";
  const isApart = !(geometry instanceof Float32Array && previous.geometry instanceof Float32Array);
  return isApart
    ? "A map, a swarm, a batch or a long run of sprites is drawn by itself"
    : "A scene or a camera was set again, or pixels were read or freed";
}

/** The commonest first. */
export function* splitsOf(history: History, frame: number): Search<Split[]> {
  const played = yield* operationsOf(history, frame, false);
  const pieces = (yield* operationsOf(history, frame, true)).filter(isDraw);
  const splits = new Map<string, Split>();
  // Both hold the same vertices in the same order.
  let [start, piece, pieceStart] = [0, 0, 0];
  for (const [index, draw] of played.entries()) {
    if (!isDraw(draw)) continue;
    while (piece < pieces.length && pieceStart + vertexCountOf(pieces[piece].geometry) <= start)
      pieceStart += vertexCountOf(pieces[piece++].geometry);
    start += vertexCountOf(draw.geometry);
    const [reason, moment] = [reasonFor(draw, played[index - 1]), pieces[piece]?.moment];
    const key = `${moment?.step} ${reason}`;
    const split = splits.get(key) ?? { reason, count: 0, moment, place: entryOf(history.tracer, moment) };
    splits.set(key, { ...split, count: split.count + 1 });
  }
  return [...splits.values()].sort((a, b) => b.count - a.count);
}

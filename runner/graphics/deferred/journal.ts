import type { DrawState, Picture, Surface } from "../backend.ts";
import { type Geometry, keptBytes, meshIn } from "../geometry.ts";
import { FrameBuffer } from "../software/frame-buffer.ts";
import { rasterise } from "../software/rasterise.ts";
import { levelsOf } from "../software/texture.ts";
import type { StaticMesh } from "../static-mesh.ts";
import { bulkCost } from "./fill-cost.ts";

/** Roughly what an entry's own objects take. */
const ENTRY_BYTES = 512;

/** A surface's content where it is the same all over; null where it is not. */
interface Fill {
  readonly colour: number | null;
  readonly depth: number | null;
}

interface Draw {
  readonly state: DrawState;
  readonly geometry: Geometry;
  readonly cost: number;
}

/**
 * A surface's content after one more clear or draw. An entry refers only to the entries that its pixels depend on, so
 * work that nothing can observe any more is plain garbage. Each is executed at most once.
 */
export class Entry {
  /** In drawn pixels. */
  readonly cost: number;
  readonly byteLength: number;
  /** Set by a save, after which the pixels must never change. */
  isSaved = false;
  /** The time spent so far on the entries of its frame, which share this. */
  frame: { spentMs: number } | undefined;
  /** Draws that sample these pixels and have yet to be executed. */
  private readers = 0;
  private pixels: FrameBuffer | null = null;

  private constructor(
    readonly surface: Surface,
    /** Higher than that of every entry that this one depends on. */
    readonly order: number,
    private readonly fill: Fill,
    /** This and `source` are dropped once the entry is executed. */
    public previous: Entry | null,
    private draw: Draw | null,
    public source: Entry | Picture | null,
  ) {
    const copyCost = previous?.mustKeepPixels ? bulkCost(surface) : 0;
    this.cost = copyCost + (draw?.cost ?? bulkCost(surface));
    this.byteLength = ENTRY_BYTES + (draw ? keptBytes(draw.geometry) : 0);
    if (source instanceof Entry) source.readers++;
  }

  static blank(surface: Surface, order: number): Entry {
    return new Entry(surface, order, { colour: 0, depth: 0 }, null, null, null);
  }

  get isDone(): boolean {
    return this.pixels !== null;
  }

  /** The mesh that this has yet to draw. */
  get mesh(): StaticMesh | null {
    return meshIn(this.draw?.geometry);
  }

  private get mustKeepPixels(): boolean {
    return this.isSaved || this.readers > 0;
  }

  cleared(order: number, colour: number | null, depth: number | null): Entry {
    const fill = { colour: colour ?? this.fill.colour, depth: depth ?? this.fill.depth };
    const keepsSomething = fill.colour === null || fill.depth === null;
    // Pixels that are finished with are cleared in place, which is quicker than fresh memory.
    const isReusable = this.isDone && !this.mustKeepPixels;
    return new Entry(this.surface, order, fill, keepsSomething || isReusable ? this : null, null, null);
  }

  /** For an entry that a clear has hidden: the geometry of the draws up to it that no save and no other draw needs. */
  *unneededGeometry(): Generator<Geometry> {
    for (let entry: Entry | null = this; entry && !entry.mustKeepPixels; entry = entry.previous)
      if (entry.draw) yield entry.draw.geometry;
  }

  drawnOn(order: number, draw: Draw, source: Entry | Picture | null): Entry {
    const writesDepth = draw.state.depthWrite && draw.state.depthTest !== "off";
    return new Entry(
      this.surface,
      order,
      { colour: null, depth: writesDepth ? null : this.fill.depth },
      this,
      draw,
      source,
    );
  }

  /** Rasterises, if that has not been done. Execute the inputs first, or this recurses through them. */
  execute(): FrameBuffer {
    if (this.pixels) return this.pixels;
    const { previous, draw, source } = this;
    const before = previous?.execute() ?? new FrameBuffer(this.surface);
    const pixels = previous?.mustKeepPixels ? before.clone() : before;
    if (draw) {
      const levels =
        source instanceof Entry ? [source.execute().level()] : source && levelsOf(source, draw.state.cleanEdges);
      rasterise(pixels, draw.state, levels, draw.geometry);
    } else {
      pixels.clear(this.fill.colour, this.fill.depth);
    }
    if (source instanceof Entry) source.readers--;
    this.previous = this.draw = this.source = null;
    this.pixels = pixels;
    return pixels;
  }
}

/** The entries that must still be executed to have the pixels of `wanted`, oldest first. */
export function backlogOf(wanted: Iterable<Entry>): Entry[] {
  const found = new Set([...wanted].filter((entry) => !entry.isDone));
  for (const { previous, source } of found) {
    if (previous && !previous.isDone) found.add(previous);
    if (source instanceof Entry && !source.isDone) found.add(source);
  }
  return [...found].sort((a, b) => a.order - b.order);
}

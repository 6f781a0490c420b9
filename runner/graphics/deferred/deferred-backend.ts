import { ConsoleError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Backend, DrawState, SavedSurface, Stored, Surface } from "../backend.ts";
import type { Geometry } from "../geometry.ts";
import { storedBytes } from "../stored-bytes.ts";
import { geometryCost } from "./geometry-cost.ts";
import { GeometryPool } from "./geometry-pool.ts";
import { backlogOf, Entry } from "./journal.ts";

/** How much undone work may wait. */
export interface Allowance {
  /** Drawn pixels, from frames before the last. This bounds how long a read takes. */
  readonly cost: number;
  /** Memory, for frames before the last. */
  readonly bytes: number;
  /** Memory at any moment. */
  readonly peakBytes: number;
}

/** For when a read must fit in a frame. */
const QUICK_READS: Allowance = { cost: 32_000_000, bytes: 32 * MIB, peakBytes: 256 * MIB };
/** For when only the host reads, and can wait: minutes of trails cost nothing unless they are looked at. */
export const RARE_READS: Allowance = { cost: 8_000_000_000, bytes: 96 * MIB, peakBytes: 320 * MIB };

/** Catching up goes on down to this share of the limits, for at most EXTRA_COST, so that it is not due again at once. */
const SLACK = 0.8;
const EXTRA_COST = 8_000_000;

export class SlowDrawingError extends ConsoleError {
  constructor(limitMs: number) {
    super(`The cart draws too much: one frame took over ${limitMs / 1000} s to draw without a GPU`);
  }
}

function bytesOf(input: Entry | Stored): number {
  return storedBytes(input instanceof Entry ? input.surface : input);
}

/**
 * The software back end's pixels, drawn only when they are read, or when too much undone work has piled up.
 *
 * SkippingDisplay also drops hidden draws, and the two cannot be one. This keeps work for as long as nobody reads, across
 * saves and restores, and so needs several versions of a surface at once, which are cheap to copy in memory. A GPU holds
 * one version of each, and must have drawn everything by the next shown frame.
 */
export class DeferredBackend implements Backend {
  readonly name: string = "software";
  private readonly latest = new Map<Surface, Entry>();
  private readonly released = new WeakSet<Stored>();
  private readonly holdsOfSaves = new WeakMap<Entry, SavedSurface["holds"]>();
  private readonly pool = new GeometryPool();
  private order = 0;
  private frameStart = 0;
  // Upper bounds on the backlog: they count work that has become garbage since the last look.
  private cost = 0;
  private bytes = 0;

  private frame = { spentMs: 0 };

  constructor(
    private readonly allowance: Allowance = QUICK_READS,
    private readonly frameLimitMs: number = LIMITS.rasteriseMs,
  ) {}

  /** What a read could have to rasterise now, and the memory that this work keeps alive. */
  get backlog(): { cost: number; bytes: number } {
    return this.weigh(backlogOf(this.latest.values()));
  }

  clear(target: Surface, colour: number | null, depth: number | null): void {
    const before = this.entryOf(target);
    if (before.isDone) this.bytes += bytesOf(before);
    const cleared = before.cleared(this.order++, colour, depth);
    if (!cleared.previous) for (const geometry of before.unneededGeometry()) this.pool.recycle(geometry);
    this.append(cleared);
  }

  draw(state: DrawState, geometry: Geometry, cost: number = geometryCost(state, geometry)): void {
    const source = state.source?.kind === "surface" ? this.entryOf(state.source) : state.source;
    const before = this.entryOf(state.target);
    this.append(before.drawnOn(this.order++, { state, geometry: this.pool.keep(geometry), cost }, source));
  }

  endFrame(): void {
    const { cost, bytes } = this.allowance;
    if (this.cost > cost || this.bytes > bytes) this.catchUp(this.frameStart, cost, bytes);
    this.frameStart = this.order;
    this.frame = { spentMs: 0 };
  }

  read(surface: Surface): RgbaImage {
    const wanted = this.entryOf(surface);
    // Other surfaces are drawn up to the same point, or each of their draws that samples this one would need a copy of it.
    if (!wanted.isDone) this.catchUp(wanted.order, 0, 0);
    return wanted.execute().read();
  }

  save(surface: Surface): SavedSurface {
    const entry = this.entryOf(surface);
    entry.isSaved = true;
    const holds = this.holdsOfSaves.get(entry) ?? [this.weightOfSave(entry)];
    this.holdsOfSaves.set(entry, holds);
    return {
      holds,
      restore: (): void => {
        this.latest.set(surface, entry);
        this.cost = Number.POSITIVE_INFINITY;
      },
    };
  }

  release(stored: Stored): void {
    if (stored.kind === "surface") this.latest.delete(stored);
    else this.released.add(stored);
    this.bytes += bytesOf(stored);
  }

  dispose(): void {
    this.latest.clear();
  }

  /** A save keeps its backlog alive at first, and its pixels later. Weighing a long backlog is slow, and seldom asked for. */
  private weightOfSave(entry: Entry): { readonly byteLength: number } {
    let bytes: number | undefined;
    const weigh = (): number => bytesOf(entry) + this.weigh(backlogOf([entry])).bytes;
    return {
      get byteLength(): number {
        bytes ??= weigh();
        return bytes;
      },
    };
  }

  private entryOf(surface: Surface): Entry {
    const entry = this.latest.get(surface) ?? Entry.blank(surface, this.order++);
    this.latest.set(surface, entry);
    return entry;
  }

  private append(entry: Entry): void {
    entry.frame = this.frame;
    this.latest.set(entry.surface, entry);
    this.cost += entry.cost;
    this.bytes += entry.byteLength;
    const { peakBytes } = this.allowance;
    if (this.bytes > peakBytes) this.catchUp(this.order, Number.POSITIVE_INFINITY, peakBytes);
  }

  /** Executes the oldest entries, until those before `order` are within the limits. */
  private catchUp(order: number, maxCost: number, maxBytes: number): void {
    const newestFirst = backlogOf(this.latest.values()).reverse();
    const mayWait = this.countWithin(newestFirst, order, maxCost, maxBytes);
    const shouldWait = this.countWithin(newestFirst, order, maxCost * SLACK, maxBytes * SLACK);
    // Each entry is let go once done, and with it any copy of a surface that was made for it.
    while (newestFirst.length > mayWait) this.execute(newestFirst.pop());
    for (let extra = 0; newestFirst.length > shouldWait; ) {
      extra += newestFirst[newestFirst.length - 1].cost;
      if (extra > EXTRA_COST) break;
      this.execute(newestFirst.pop());
    }
    ({ cost: this.cost, bytes: this.bytes } = this.weigh(newestFirst));
  }

  /** No watchdog sees work that was put off, so its time is charged to the frame that asked for it. */
  private execute(entry: Entry | undefined): void {
    const startedAt = performance.now();
    entry?.execute();
    if (!entry?.frame) return;
    entry.frame.spentMs += performance.now() - startedAt;
    if (entry.frame.spentMs > this.frameLimitMs) throw new SlowDrawingError(this.frameLimitMs);
  }

  /** How many entries fit the limits, which do not apply from `order` on. */
  private countWithin(newestFirst: readonly Entry[], order: number, maxCost: number, maxBytes: number): number {
    const counted = new Set<Entry | Stored>();
    let [cost, bytes] = [0, 0];
    for (const [count, entry] of newestFirst.entries()) {
      if (entry.order >= order) continue;
      cost += entry.cost;
      bytes += this.bytesKeptBy(entry, counted);
      if (cost > maxCost || bytes > maxBytes) return count;
    }
    return newestFirst.length;
  }

  private weigh(entries: readonly Entry[]): { cost: number; bytes: number } {
    const counted = new Set<Entry | Stored>();
    return {
      cost: entries.reduce((sum, entry) => sum + entry.cost, 0),
      bytes: entries.reduce((sum, entry) => sum + this.bytesKeptBy(entry, counted), 0),
    };
  }

  /** An entry's own memory, and that of the pixels that it samples and of its mesh if only the journal still has them. */
  private bytesKeptBy(entry: Entry, counted: Set<Entry | Stored>): number {
    return entry.byteLength + this.bytesIfReleased(entry.source, counted) + this.bytesIfReleased(entry.mesh, counted);
  }

  private bytesIfReleased(input: Entry | Stored | null, counted: Set<Entry | Stored>): number {
    if (!input || counted.has(input)) return 0;
    counted.add(input);
    const isReleased =
      input instanceof Entry ? input.isDone && this.latest.get(input.surface) !== input : this.released.has(input);
    return isReleased ? bytesOf(input) : 0;
  }
}

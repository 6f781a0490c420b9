import type { Note } from "../../../../runner/formats/song/song.ts";
import { clamp, type Point, type Rect, type Size } from "../../geometry.ts";
import type { Cell, OpenSong } from "../open-song.ts";

/** In pixels: the ruler above the notes, and the lane of velocities below them. */
export const [RULER, LANE] = [18, 30];
const [PIANO_WIDTH, KIT_WIDTH] = [42, 66];
const ROW = 13;
/** Pixels for a tick. */
const [NARROWEST_USUAL, WIDEST_USUAL, WIDEST] = [0.9, 1.6, 8];

export type Region = "ruler" | "keys" | "lane" | "notes";

/** Where things are in the roll's view. The keys, the ruler and the lane stay put while the notes scroll. */
export class RollLayout {
  /** The width of the keys. */
  readonly left: number;
  /** Where the rows end and the lane starts. */
  readonly bottom: number;
  readonly rowHeight: number;
  readonly tickWidth: number;
  /** The zoom that it could give. */
  readonly zoom: number;
  /** Of all that scrolls. */
  readonly content: Size;
  readonly lowestKey: number;
  readonly highestKey: number;
  private readonly hitTicks: number | undefined;

  /** At a zoom of 1, about two bars are in view. */
  constructor(
    open: OpenSong,
    readonly view: Size,
    readonly scroll: Point,
    zoom: number,
  ) {
    const { isKit, ticks, barTicks } = open;
    [this.lowestKey, this.highestKey] = open.keyRange;
    const rows = this.highestKey - this.lowestKey + 1;
    this.left = isKit ? KIT_WIDTH : PIANO_WIDTH;
    this.bottom = view.height - LANE;
    this.rowHeight = isKit ? clamp((this.bottom - RULER) / rows, ROW, 40) : ROW;
    const room = Math.max(view.width - this.left, 1);
    const usual = Math.max(clamp(room / (2 * barTicks), NARROWEST_USUAL, WIDEST_USUAL), room / ticks);
    this.tickWidth = Math.max(Math.min(usual * zoom, WIDEST), room / ticks);
    this.zoom = this.tickWidth / usual;
    this.content = { width: this.left + ticks * this.tickWidth, height: RULER + rows * this.rowHeight + LANE };
    this.hitTicks = isKit ? open.choices.grid : undefined;
  }

  xOf(tick: number): number {
    return this.left + tick * this.tickWidth - this.scroll.x;
  }

  /** The top of a key's row. */
  yOf(key: number): number {
    return RULER + (this.highestKey - key) * this.rowHeight - this.scroll.y;
  }

  /** The tick has a fraction, and may lie outside the pattern. */
  cellAt({ x, y }: Point): Cell {
    const key = this.highestKey - Math.floor((y - RULER + this.scroll.y) / this.rowHeight);
    return { tick: (x - this.left + this.scroll.x) / this.tickWidth, key: clamp(key, this.lowestKey, this.highestKey) };
  }

  regionAt({ x, y }: Point): Region {
    return y < RULER ? "ruler" : y >= this.bottom ? "lane" : x < this.left ? "keys" : "notes";
  }

  /** A drum's hit fills a step of the grid, up to its usual width. */
  boxOf({ start, length, key }: Note): Rect {
    const ticks = Math.min(length, this.hitTicks ?? length);
    return { x: this.xOf(start), y: this.yOf(key), w: Math.max(ticks * this.tickWidth, 3), h: this.rowHeight };
  }
}

import type { Source } from "../backend.ts";
import { TEXEL_SLACK, unstretchedSizeOf } from "../edges/sample-areas.ts";

/** In texels: as far as 32 bits can hold a place. */
const NO_LIMIT = 2 ** 22;

/** The texels along one axis that a primitive may sample. `CONFINE` in webgl/shaders.ts does the same on the GPU. */
export class TexelRange {
  private from = 0;
  private to = 0;
  /** Whether the primitive repeats the texture along this axis, so that nothing limits it. */
  private repeats = false;

  constructor(
    private readonly size: number,
    private readonly unstretched: number,
    private readonly mayRepeat: boolean,
  ) {}

  /** From texture coordinates. */
  set(least: number, most: number): void {
    const { size, unstretched } = this;
    const wantedFrom = Math.floor(least * unstretched + TEXEL_SLACK);
    const wantedTo = Math.ceil(most * unstretched - TEXEL_SLACK);
    this.repeats = this.mayRepeat && (wantedFrom < 0 || wantedTo > unstretched);
    const from = Math.max(0, Math.min(unstretched - 1, wantedFrom)) | 0;
    const to = Math.max(from + 1, Math.min(unstretched, wantedTo) | 0);
    // Stretching mixed the texels on each side of a border, so those are left out.
    const stretch = size / unstretched;
    this.from = from === 0 ? 0 : Math.ceil((from + 0.5) * stretch - 0.5) | 0;
    this.to = to === unstretched ? size : Math.max(this.from + 1, Math.floor((to - 0.5) * stretch + 0.5) | 0);
  }

  /** The first texel of a mipmap level that was made from this range alone. */
  first(level: number): number {
    return this.repeats ? -NO_LIMIT : (this.from + (1 << level) - 1) >> level;
  }

  last(level: number): number {
    return this.repeats ? NO_LIMIT : Math.max(this.first(level), this.end(level) - 1);
  }

  /** Whether a mipmap level has any such texel. */
  hasTexelsAt(level: number): boolean {
    return this.repeats || this.to - this.from === this.size || this.end(level) > this.first(level);
  }

  /** A texel made by halving an odd size can take in a third one, on its far side. */
  private end(level: number): number {
    return (this.to - (this.size & ((1 << level) - 1))) >> level;
  }
}

/** The texels that the primitive being drawn may sample. */
export class TexelWindow {
  readonly columns: TexelRange;
  readonly rows: TexelRange;
  /** Coarser mipmap levels mix the window with what lies round it. */
  coarsestLevel = 0;

  constructor(
    source: Source,
    repeat: boolean,
    private readonly levels: number,
  ) {
    const { width, height } = unstretchedSizeOf(source);
    this.columns = new TexelRange(source.width, width, repeat);
    this.rows = new TexelRange(source.height, height, repeat);
  }

  /** To the area at word `at`. */
  moveTo(areas: Float32Array, at: number): void {
    const { columns, rows } = this;
    columns.set(areas[at], areas[at + 2]);
    rows.set(areas[at + 1], areas[at + 3]);
    let next = 1;
    while (next < this.levels && columns.hasTexelsAt(next) && rows.hasTexelsAt(next)) next++;
    this.coarsestLevel = next - 1;
  }
}

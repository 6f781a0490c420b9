import type { Point } from "../../geometry.ts";
import type { Cells } from "../edits/cells.ts";
import type { Lattice } from "../edits/lattice.ts";
import { type Candidate, TileChooser } from "./tile-chooser.ts";
import { type Marks, PLACES, placeAt, usesPlace, type WangSet } from "./wang-sets.ts";

/** Where two terrains have no tiles between them, others are put in, up to this many cells away. */
const MOST_TRANSITIONS = 4;
const CORNERS = [1, 3, 5, 7];
/** What it costs a tile to differ from what is wanted. */
const COST = { side: 1e5, corner: 1e4, otherColour: 1, unpainted: 0.01 };

/** For each place, the steps to the other cells that touch it, and the place that it is for them. */
const TOUCHING = PLACES.map(({ x, y }) =>
  PLACES.filter((step) => (step.x === 0 || step.x === x) && (step.y === 0 || step.y === y)).map((step) => ({
    step,
    place: placeAt(x - 2 * step.x, y - 2 * step.y),
  })),
);

const keyOf = ({ x, y }: Point): number => y * 2 ** 20 + x;
const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
/** A corner has the coordinates of the square whose top left it is. */
const cornerOf = ({ x, y }: Point, place: number): Point => ({
  x: x + (PLACES[place].x + 1) / 2,
  y: y + (PLACES[place].y + 1) / 2,
});

/** One stroke of terrain, which picks tiles so that they join up. Inside, it works in the lattice's squares. */
export class TerrainBrush {
  private readonly chooser: TileChooser;
  /** The squares that this stroke has painted. */
  private readonly painted = new Set<number>();

  /** The colour 0 erases. */
  constructor(
    private readonly cells: Cells,
    private readonly lattice: Lattice,
    private readonly set: WangSet,
    private readonly colour: number,
    random = Math.random,
  ) {
    this.chooser = new TileChooser(set, random);
  }

  /** Whether the set has any tile to paint with. */
  get hasTiles(): boolean {
    return this.colour === 0 || this.chooser.candidates.some(({ colours }) => colours.has(this.colour));
  }

  /** Gives a test for the tiles that a fill goes on through: those of the same terrain, or else the same tile. */
  alike(tile: number): (other: number) => boolean {
    const [own, { chooser }] = [this.chooser.find(tile), this];
    if (!own) return (other) => other === tile;
    const kind = ({ marks, colours }: Candidate): string =>
      (this.set.type === "corner" ? marks : [...colours].sort()).join();
    const wanted = kind(own);
    return (other) => {
      const found = chooser.find(other);
      return found !== undefined && kind(found) === wanted;
    };
  }

  /** Makes whole cells of the terrain. */
  paintCells(cells: readonly Point[]): void {
    const squares = cells.filter(({ x, y }) => this.cells.has(x, y)).map((cell) => this.lattice.toSquare(cell));
    if (this.set.type !== "corner") this.connect(squares);
    else if (this.erasesPlainly) for (const square of squares) this.put(square, 0);
    else this.paintCorners(squares.flatMap((square) => CORNERS.map((place) => cornerOf(square, place))));
  }

  /** Whether it can paint less than a cell. */
  get paintsCorners(): boolean {
    return this.set.type === "corner" && !this.erasesPlainly;
  }

  paintCorner(cell: Point, place: number): void {
    this.paintCorners([cornerOf(this.lattice.toSquare(cell), place)]);
  }

  /** With no tiles that lead from a terrain to nothing, there is no edge to draw. */
  private get erasesPlainly(): boolean {
    return this.colour === 0 && this.chooser.candidates.every(({ marks }) => CORNERS.every((place) => marks[place]));
  }

  private has(square: Point): boolean {
    const { x, y } = this.lattice.toCell(square);
    return this.cells.has(x, y);
  }

  private tileAt(square: Point): number {
    const { x, y } = this.lattice.toCell(square);
    return this.cells.get(x, y);
  }

  private at(square: Point): Candidate | undefined {
    return this.chooser.find(this.tileAt(square));
  }

  private put(square: Point, tile: number): void {
    const { x, y } = this.lattice.toCell(square);
    this.cells.set(x, y, tile);
  }

  private paintCorners(corners: readonly Point[]): void {
    const { chooser, colour } = this;
    const fixed = new Map(corners.map((corner) => [keyOf(corner), colour]));
    const waiting = new Map<number, { square: Point; depth: number }>();
    const queue = (square: Point, depth: number): void => {
      if (!waiting.has(keyOf(square)) && this.has(square)) waiting.set(keyOf(square), { square, depth });
    };
    for (const corner of corners) for (const place of CORNERS) queue(plus(cornerOf(corner, place), PLACES[7]), 0);

    // The map grows while it is read.
    for (const { square, depth } of waiting.values()) {
      const own = this.at(square);
      const settled = CORNERS.map((place) => fixed.get(keyOf(cornerOf(square, place))));
      const wanted = CORNERS.map((place, at) => settled[at] ?? own?.marks[place] ?? this.colourBeside(square, place));
      const costOf = ({ marks }: Candidate): number =>
        CORNERS.reduce((sum, place, at) => {
          if (marks[place] === wanted[at]) return sum;
          const miss = settled[at] === undefined ? 0 : COST.corner;
          return (
            sum + miss + chooser.distance(wanted[at], marks[place]) + (marks[place] === colour ? 0 : COST.unpainted)
          );
        }, 0);
      if (!wanted.some(Boolean)) {
        if (own) this.put(square, 0);
        continue;
      }
      const chosen = chooser.choose(`${wanted} ${settled}`, this.tileAt(square), costOf);
      if (!chosen) continue;
      this.put(square, chosen.tile);
      for (const [at, place] of CORNERS.entries()) {
        if (settled[at] !== undefined) continue;
        fixed.set(keyOf(cornerOf(square, place)), chosen.marks[place]);
        if (chosen.marks[place] === wanted[at] || depth >= MOST_TRANSITIONS) continue;
        for (const { step } of TOUCHING[place]) if (this.at(plus(square, step))) queue(plus(square, step), depth + 1);
      }
    }
  }

  private colourBeside(square: Point, place: number): number {
    return TOUCHING[place].map((other) => this.at(plus(square, other.step))?.marks[other.place]).find(Boolean) ?? 0;
  }

  /** For sets with sides: a side or a corner gets the colour if all the cells that touch it have it. */
  private connect(squares: readonly Point[]): void {
    const { colour, painted } = this;
    const fresh = new Map(squares.map((square) => [keyOf(square), square]));
    const around = new Map<number, Point>();
    for (const [key, square] of fresh) {
      painted.add(key);
      for (const other of PLACES.map((step) => plus(square, step))) {
        if (!fresh.has(keyOf(other)) && this.at(other)) around.set(keyOf(other), other);
      }
    }
    for (const square of fresh.values()) {
      if (colour === 0) this.put(square, 0);
      else this.join(square, () => true);
    }
    for (const [key, square] of around) {
      const changedAt = (place: number): (typeof TOUCHING)[number] =>
        TOUCHING[place].filter(({ step }) => fresh.has(keyOf(plus(square, step))));
      if (this.isOfColour(square)) this.join(square, (place) => painted.has(key) || changedAt(place).length > 0);
      else this.part(square, (place) => changedAt(place).map(({ step }) => this.at(plus(square, step))));
    }
  }

  private isOfColour(square: Point): boolean {
    return this.colour !== 0 && (this.painted.has(keyOf(square)) || Boolean(this.at(square)?.colours.has(this.colour)));
  }

  /** Terrain that reaches the map's edge from within goes on beyond it. */
  private continuesTo(square: Point, step: Point): boolean {
    if (this.has(plus(square, step))) return this.isOfColour(plus(square, step));
    const inwards = (by: Point): Point => (this.has(plus(square, by)) ? by : { x: -by.x, y: -by.y });
    return this.isOfColour(plus(square, plus(inwards({ x: step.x, y: 0 }), inwards({ x: 0, y: step.y }))));
  }

  /** Gives a square of the brush's colour the tile that meets its neighbours, at the places that are open to change. */
  private join(square: Point, isOpen: (place: number) => boolean): void {
    const { colour } = this;
    const own = this.at(square);
    const wanted = PLACES.map((_, place) => {
      const old = own?.marks[place] ?? 0;
      if (!usesPlace(this.set.type, place) || !isOpen(place)) return old;
      if (TOUCHING[place].every(({ step }) => this.continuesTo(square, step))) return colour;
      // What it no longer shares goes back to the terrain that is beside it.
      const beside = this.colourBeside(square, place);
      return old !== colour ? old : beside === colour ? 0 : beside;
    });
    this.fit(square, wanted, [colour]);
  }

  /** Takes from a square of other colours the marks that its changed neighbours no longer share. */
  private part(square: Point, changedAt: (place: number) => (Candidate | undefined)[]): void {
    const own = this.at(square);
    if (!own) return;
    const wanted = own.marks.map((mark, place) =>
      changedAt(place).every((other) => other?.colours.has(mark)) ? mark : 0,
    );
    if (wanted.join() !== own.marks.join()) this.fit(square, wanted, [...own.colours]);
  }

  /** Puts in the tile with one of `colours` that is nearest to the wanted marks. */
  private fit(square: Point, wanted: Marks, colours: readonly number[]): void {
    const costOf = (candidate: Candidate): number => {
      if (!colours.some((colour) => candidate.colours.has(colour))) return Number.POSITIVE_INFINITY;
      return candidate.marks.reduce((sum, mark, place) => {
        if (mark === wanted[place]) return sum;
        const matters = colours.includes(mark) || colours.includes(wanted[place]);
        return sum + (!matters ? COST.otherColour : place % 2 === 0 ? COST.side : COST.corner);
      }, 0);
    };
    const chosen = this.chooser.choose(`${wanted} of ${colours}`, this.tileAt(square), costOf);
    if (chosen) this.put(square, chosen.tile);
  }
}

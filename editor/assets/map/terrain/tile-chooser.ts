import { TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { idsOf } from "../edits/tilesets.ts";
import { flagIn, numberIn } from "../syntax/part.ts";
import { allowedFlags, flippedMarks, type Marks, NO_MARKS, type WangSet } from "./wang-sets.ts";

export interface Candidate {
  /** The map's number, with flags. */
  readonly tile: number;
  readonly marks: Marks;
  /** The colours that it has. */
  readonly colours: ReadonlySet<number>;
  readonly weight: number;
}

/** How far apart two colours are that no tiles lead between. */
const UNREACHABLE = 50;
/** Breaks a tie for the tile that is not flipped, where the tileset asks for that. */
const FLIP_COST = 1e-6;

/** Finds the tiles of a Wang set that fit best. */
export class TileChooser {
  readonly candidates: Candidate[] = [];
  /** By the map's numbers, without flags. */
  private readonly plain = new Map<number, Candidate>();
  private readonly steps = new Map<number, Map<number, number>>();
  private readonly best = new Map<string, Candidate[]>();
  private readonly flipCost: number;

  constructor(
    readonly set: WangSet,
    private readonly random: () => number,
  ) {
    const { tileset, colours, marks } = set;
    const rules = tileset.part?.child("transformations");
    this.flipCost = rules && flagIn(rules, "preferuntransformed") ? FLIP_COST : 0;
    const tiles = tileset.part?.list("tiles") ?? [];
    const chances = new Map(tiles.map((tile) => [numberIn(tile, "id"), numberIn(tile, "probability", 1)]));
    const [ids, allFlags] = [new Set(idsOf(tileset.model)), allowedFlags(tileset)];
    const add = (id: number, own: Marks, has: readonly number[]): void => {
      if (!ids.has(id)) return;
      const weight = own.reduce((all, colour) => all * (colours[colour - 1]?.probability ?? 1), chances.get(id) ?? 1);
      const candidate = { tile: tileset.model.first + id, marks: own, colours: new Set(has), weight };
      this.plain.set(candidate.tile, candidate);
      for (const flags of allFlags) {
        this.candidates.push({ ...candidate, tile: (candidate.tile | flags) >>> 0, marks: flippedMarks(own, flags) });
      }
    };
    for (const [id, own] of marks) add(id, own, own.filter(Boolean));
    for (const [index, { tile }] of colours.entries()) {
      if (set.type !== "corner" && !marks.has(tile)) add(tile, NO_MARKS, [index + 1]);
    }
  }

  /** What the set knows of a cell's tile, if that is one of its own. */
  find(tile: number): Candidate | undefined {
    const plain = this.plain.get(tile & TILE_NUMBER);
    return plain && plain.tile !== tile ? { ...plain, tile, marks: flippedMarks(plain.marks, tile) } : plain;
  }

  /** How many tiles it takes to get from one colour's corner to another's. */
  distance(from: number, to: number): number {
    let steps = this.steps.get(from);
    if (!steps) {
      steps = new Map([[from, 0]]);
      const corners = [...this.plain.values()].map(({ marks }) => marks.filter((_, place) => place % 2 === 1));
      for (const [colour, count] of steps) {
        for (const other of corners.filter((each) => each.includes(colour)).flat()) {
          if (!steps.has(other)) steps.set(other, count + 1);
        }
      }
      this.steps.set(from, steps);
    }
    return steps.get(to) ?? UNREACHABLE;
  }

  /**
   * One of the tiles that cost least, by their probabilities, or the present one if it is among them. `key` names the
   * question, whose answer is remembered.
   */
  choose(key: string, present: number, costOf: (candidate: Candidate) => number): Candidate | undefined {
    let best = this.best.get(key);
    if (!best) {
      const costs = this.candidates.map((each) => costOf(each) + (each.tile > TILE_NUMBER ? this.flipCost : 0));
      const least = costs.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
      best = this.candidates.filter((_, index) => costs[index] === least && Number.isFinite(least));
      this.best.set(key, best);
    }
    const kept = this.find(present);
    if (kept && best.length > 0 && costOf(kept) <= costOf(best[0])) return kept;
    let left = this.random() * best.reduce((sum, { weight }) => sum + weight, 0);
    const drawn = best.find(({ weight }) => {
      left -= weight;
      return left < 0;
    });
    return drawn ?? best.at(0);
  }
}

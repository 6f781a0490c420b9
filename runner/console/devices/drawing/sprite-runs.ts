import { CODE_MASK, COMMAND_LENGTHS, Command, Style, styleIndex } from "../../../../sdk/protocol/commands.ts";
import type { SharedMemory } from "../../../../sdk/protocol/shared-memory.ts";
import { IDENTITY } from "../../../graphics/matrix.ts";
import { MAX_SHAPES, SCRATCH, SPRITE_WORDS, scratchUpTo, setTurn, shapesOf } from "../../../graphics/sprites.ts";
import type { Painter } from "./painter.ts";
import type { Textures } from "./textures.ts";

/** A shorter run is not worth a draw call of its own. Stored replays' digests depend on this. */
const SHORTEST_RUN = 1024;
const PLAIN_WORDS = COMMAND_LENGTHS[Command.sprite];
const SCALED_WORDS = COMMAND_LENGTHS[Command.scaledSprite];
/** The words of a style that make its shape. */
const FIRST_SHAPE_WORD = Style.left;
const LAST_SHAPE_WORD = Style.centreY;
const HASH_BITS = 10;
const NO_SHAPE = -1;

const { floats: packedFloats, ints: packedInts } = SCRATCH;

function allFourEqual(words: Int32Array, at: number): boolean {
  const first = words[at];
  return words[at + 1] === first && words[at + 2] === first && words[at + 3] === first;
}

/** Draws long runs of entities as packed `Sprites`, which take a quarter of the memory of their vertices. */
export class SpriteRuns {
  /** Where the commands that the last `draw` looked at end. */
  end = 0;
  /** The first word of the last sprite before `end` that names its style. */
  lastSprite = 0;
  private firstStyle = 0;
  /** For each of the run's shapes, a style that has it. */
  private readonly shapeStyles: number[] = [];
  /** A cache whose entries are checked before use, so it needs no clearing. */
  private readonly shapeByHash = new Uint8Array(1 << HASH_BITS);

  constructor(
    private readonly shared: SharedMemory,
    private readonly painter: Painter,
    private readonly textures: Textures,
  ) {}

  /** Draws the sprites from `start` that share a texture, blend and depth, or returns false if they are too few. */
  draw(start: number, length: number, firstSprite: number): boolean {
    this.lastSprite = firstSprite;
    this.end = length;
    if (length - start < SHORTEST_RUN * PLAIN_WORDS) return false;
    const { styleInts, styleFloats } = this.shared;
    const style = styleIndex(firstSprite);
    this.firstStyle = style;
    this.shapeStyles.length = 0;
    const words = this.pack(start, length);
    if (words < SHORTEST_RUN * SPRITE_WORDS) return false;
    const texture = this.textures.optional(styleInts[style + Style.texture]);
    const state = this.painter.stateFor(4, texture?.source ?? null, styleInts[style + Style.blend], IDENTITY);
    if (!state) return false;
    this.painter.draw(state, {
      kind: "sprites",
      ...scratchUpTo(words),
      isUnscaled: this.end - start === (words / SPRITE_WORDS) * PLAIN_WORDS,
      shapes: this.shapes(texture?.width ?? 1, texture?.height ?? 1),
      z: styleFloats[style + Style.depths],
    });
    return true;
  }

  /** Returns the words written. */
  private pack(start: number, length: number): number {
    const { commandInts: ints, commandFloats: floats, styleInts } = this.shared;
    let [lastStyle, shape, colour, to] = [-1, 0, 0, 0];
    let at = start;
    let { lastSprite } = this;
    for (; at + PLAIN_WORDS <= length && to < packedFloats.length; to += SPRITE_WORDS) {
      const code = ints[at] & CODE_MASK;
      const isScaled = code === Command.scaledSprite;
      if (isScaled ? at + SCALED_WORDS > length || ints[at + 4] !== ints[at + 5] : code > Command.sprite) break;
      const word = code === Command.sameSprite ? lastSprite : ints[at];
      const style = styleIndex(word);
      if (style !== lastStyle) {
        shape = this.shapeOf(style);
        if (shape === NO_SHAPE) break;
        colour = styleInts[style + Style.colours];
        lastStyle = style;
      }
      lastSprite = word;
      packedFloats[to] = floats[at + 1];
      packedFloats[to + 1] = floats[at + 2];
      setTurn(packedFloats, to, floats[at + 3], isScaled ? floats[at + 4] : 1);
      packedInts[to + 4] = colour;
      packedInts[to + 5] = shape;
      at += isScaled ? SCALED_WORDS : PLAIN_WORDS;
    }
    this.end = at;
    this.lastSprite = lastSprite;
    return to;
  }

  private fitsRun(style: number): boolean {
    const { firstStyle } = this;
    const { styleInts: ints, styleFloats: floats } = this.shared;
    return (
      ints[style + Style.texture] === ints[firstStyle + Style.texture] &&
      ints[style + Style.blend] === ints[firstStyle + Style.blend] &&
      ints[style + Style.depths] === ints[firstStyle + Style.depths] &&
      allFourEqual(ints, style + Style.depths) &&
      allFourEqual(ints, style + Style.colours) &&
      floats[style + Style.width] >= 0 &&
      floats[style + Style.height] >= 0
    );
  }

  private shapeOf(style: number): number {
    if (!this.fitsRun(style)) return NO_SHAPE;
    const { shapeStyles, shapeByHash } = this;
    const { styleInts: ints } = this.shared;
    let hash = 0;
    for (let word = FIRST_SHAPE_WORD; word <= LAST_SHAPE_WORD; word++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ (ints[style + word] >>> 12), 0x9e3779b1);
    }
    const bucket = hash >>> (32 - HASH_BITS);
    const guess = shapeByHash[bucket];
    if (guess < shapeStyles.length && this.haveSameShape(style, shapeStyles[guess])) return guess;
    const known = shapeStyles.findIndex((other) => this.haveSameShape(style, other));
    if (known < 0 && shapeStyles.length === MAX_SHAPES) return NO_SHAPE;
    shapeByHash[bucket] = known < 0 ? shapeStyles.push(style) - 1 : known;
    return shapeByHash[bucket];
  }

  private haveSameShape(style: number, other: number): boolean {
    const { styleInts: ints } = this.shared;
    for (let word = FIRST_SHAPE_WORD; word <= LAST_SHAPE_WORD; word++) {
      if (ints[style + word] !== ints[other + word]) return false;
    }
    return true;
  }

  private shapes(textureWidth: number, textureHeight: number): Float32Array {
    const kinds = this.shapeStyles.map((style) => {
      const word = (offset: number): number => this.shared.styleFloats[style + offset];
      const [centreX, centreY] = [word(Style.centreX), word(Style.centreY)];
      return { x: word(Style.left), y: word(Style.top), w: word(Style.width), h: word(Style.height), centreX, centreY };
    });
    return shapesOf(kinds, textureWidth, textureHeight);
  }
}

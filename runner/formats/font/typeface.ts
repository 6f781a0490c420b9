/// <reference path="./opentype.d.ts" />
import { type Font, type Glyph, type PathCommand, parse } from "opentype.js/dist/opentype.mjs";
import { viewOf } from "../../base/bytes.ts";
import { FileError, messageOf } from "../../base/errors.ts";
import type { Features } from "../../base/features.ts";
import { LIMITS } from "../../base/limits.ts";
import { checkCff } from "./cff-check.ts";
import { bestCharacterMap } from "./character-map.ts";
import { type Kerning, readKerning } from "./kerning.ts";
import { type FontTables, joinTables, readTables } from "./sfnt.ts";

/** A glyph's shape in font units, with y up from the baseline. */
export interface Outline {
  readonly advance: number;
  readonly commands: readonly PathCommand[];
}

const REQUIRED_TABLES = ["head", "hhea", "maxp", "hmtx", "cmap"];
const OUTLINE_TABLES = ["glyf", "loca", "CFF ", "CFF2"];
const KERNING_TABLES = ["GPOS", "kern"];
/** opentype.js insists on these two, of which we need nothing. */
const EMPTY_NAMES = new Uint8Array(6);
const EMPTY_POST = Uint8Array.of(0, 3, ...new Uint8Array(30));
/** Symbol fonts keep their characters this far up, in the private use area. */
const SYMBOL_OFFSET = 0xf000;
/** About what opentype.js keeps for each character and each glyph, and for each byte of a subroutine. */
const ENTRY_BYTES = 128;
const SUBROUTINE_BYTES = 8;

const NO_OUTLINES =
  "the font has no outlines. Fonts of pictures, such as .otb and colour emoji, are not supported. " +
  "Use its TTF or OTF version, or make a bitmap font of it for smBMFont";

/** A font of pictures may have an empty table of outlines, with no entry for its glyphs. */
function hasOutlines(tables: FontTables): boolean {
  const length = (tag: string): number => tables.get(tag)?.length ?? 0;
  if (length("CFF ") + length("CFF2") + length("glyf") > 0) return true;
  return tables.has("glyf") && length("loca") >= 2 * (viewOf(tables.get("maxp") ?? new Uint8Array()).getUint16(4) + 1);
}

function ignore(): void {}

/** opentype.js prints each operator that it skips, even the obsolete ones of sound fonts, into the cart's stdout. */
function muteConsole(): () => void {
  const { log, warn, error } = console;
  const restore = (): void => {
    if (console.log === ignore && log !== ignore) Object.assign(console, { log, warn, error });
  };
  Object.assign(console, { log: ignore, warn: ignore, error: ignore });
  // A timeout ends the work without running any finally block.
  queueMicrotask(restore);
  return restore;
}

/** Runs code that trusts the font's bytes, and blames the file for whatever it throws. */
function blaming<T>(name: string, part: string, read: () => T): T {
  const restoreConsole = muteConsole();
  try {
    return read();
  } catch (cause) {
    throw cause instanceof FileError ? cause : new FileError(name, `${part} is damaged (${messageOf(cause)})`);
  } finally {
    restoreConsole();
  }
}

/** A font file, at no size in particular. Glyphs are parsed when they are asked for. */
export class Typeface {
  readonly kerning: Kerning;
  /** An estimate of the memory that this takes. */
  readonly byteLength: number;
  private readonly font: Font;
  private stepsLeft = 0;

  /** Reads a TTF, OTF, WOFF or WOFF2 file, or one member of a collection. Throws a FileError. */
  static read(bytes: Uint8Array, name: string, member = 0, features?: Features): Typeface {
    const wanted = [...REQUIRED_TABLES, ...OUTLINE_TABLES, ...KERNING_TABLES];
    return blaming(name, "the font", () => new Typeface(readTables(bytes, name, member, wanted, features), name));
  }

  private constructor(
    tables: FontTables,
    readonly name: string,
  ) {
    const missing = REQUIRED_TABLES.find((tag) => !tables.has(tag));
    if (missing) throw new FileError(name, `the font has no ${missing} table`);
    if (!hasOutlines(tables)) throw new FileError(name, NO_OUTLINES);
    // opentype.js sees only what it needs: it unpacks every table that it knows, and throws on some sound ones.
    const needed = new Map([
      ["name", EMPTY_NAMES],
      ["post", EMPTY_POST],
      ...[...tables].filter(([tag]) => !KERNING_TABLES.includes(tag)),
    ]);
    for (const [tag, table] of needed) if (tag === "cmap") needed.set(tag, bestCharacterMap(table, name));
    for (const [tag, table] of needed) if (tag.startsWith("CFF")) checkCff(table);
    this.font = parse(joinTables(needed), { lowMemory: true });
    if (this.unitsPerEm === 0) throw new FileError(name, "the font's em square has no size");
    // Copies, as views would keep all of a padded file alive.
    const kerningTables = [...tables].filter(([tag]) => KERNING_TABLES.includes(tag));
    this.kerning = readKerning(new Map(kerningTables.map(([tag, table]) => [tag, new Uint8Array(table)])));
    const entries = this.font.numGlyphs + Object.keys(this.font.tables.cmap.glyphIndexMap).length;
    const tableBytes = [...tables.values()].reduce((sum, table) => sum + table.length, 0);
    this.byteLength = entries * ENTRY_BYTES + tableBytes * (this.font.gsubrs ? SUBROUTINE_BYTES : 1);
    this.meterGlyphs();
  }

  get unitsPerEm(): number {
    return this.font.unitsPerEm;
  }

  /** The extent of a line above and below the baseline, and the space between lines, in font units. */
  get lineMetrics(): { ascent: number; descent: number; gap: number } {
    const { ascender, descender, lineGap } = this.font.tables.hhea;
    return { ascent: ascender || this.unitsPerEm, descent: Math.abs(descender), gap: Math.max(lineGap, 0) };
  }

  /** 0, the font's mark for a missing character, if it has no glyph for this one. */
  glyphOf(codePoint: number): number {
    const { glyphIndexMap } = this.font.tables.cmap;
    const glyph = glyphIndexMap[codePoint] || (codePoint <= 0xff && glyphIndexMap[codePoint + SYMBOL_OFFSET]) || 0;
    return glyph < this.font.numGlyphs ? glyph : 0;
  }

  /** Throws a FileError for a glyph that is damaged, or absurdly intricate. */
  outline(glyph: number): Outline {
    // With nothing kept from earlier glyphs, memory stays flat, and a glyph always costs the same.
    this.font.glyphs.glyphs = {};
    this.stepsLeft = LIMITS.glyphSteps;
    return blaming(this.name, `glyph ${glyph}`, () => {
      const { advanceWidth, path } = this.font.glyphs.get(glyph);
      this.spend(path.commands.length);
      return { advance: advanceWidth, commands: path.commands };
    });
  }

  private spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw new FileError(this.name, "a glyph is too intricate to draw");
  }

  /** Nested components and subroutines can multiply a few bytes into billions of points, so each use is counted. */
  private meterGlyphs(): void {
    const { font } = this;
    const getGlyph = font.glyphs.get.bind(font.glyphs);
    font.glyphs.get = (index): Glyph => {
      const glyph = getGlyph(index);
      this.spend(1 + (glyph.points?.length ?? 0));
      return glyph;
    };
    const metered = <T extends object>(subroutines: T): T =>
      new Proxy(subroutines, {
        get: (target, key): unknown => {
          const code: unknown = Reflect.get(target, key);
          if (Array.isArray(code)) this.spend(1 + code.length);
          return code;
        },
      });
    font.gsubrs &&= metered(font.gsubrs);
    const topDict = (font.tables.cff ?? font.tables.cff2)?.topDict;
    for (const dict of topDict ? [topDict, ...(topDict._fdArray ?? [])] : []) dict._subrs &&= metered(dict._subrs);
  }
}

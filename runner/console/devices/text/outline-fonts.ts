import { ALIGN_RIGHT, BLEND_ALPHABLEND } from "../../../../sdk/protocol/constants.ts";
import { TT_FONT_CALLS } from "../../../../sdk/protocol/tables/font-calls.ts";
import type { Features } from "../../../base/features.ts";
import { LIMITS, MIB } from "../../../base/limits.ts";
import type { Memento } from "../../../base/memento.ts";
import { type FontTables, readTables } from "../../../formats/font/sfnt.ts";
import { type GlyphBitmap, SizedFont } from "../../../formats/font/sized-font.ts";
import { Typeface } from "../../../formats/font/typeface.ts";
import { isInvisible } from "../../../formats/typesetting/complex-text.ts";
import { SHAPER, type Shaper, type ShapingFont } from "../../../formats/typesetting/shaping.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import type { ResourceBudget } from "../../resources.ts";
import { fingerprint, HandleTable, type Resource, tryLoad } from "../../resources.ts";
import type { AssetChange, Device } from "../device.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Files } from "../files/files.ts";
import type { Log } from "../system/log.ts";
import { type CachedGlyph, GlyphAtlas, type GlyphKey } from "./glyph-atlas.ts";
import { addGlyph, alignmentShare, type Pen, snapped } from "./glyph-quads.ts";
import { composeAccents, type OutlineGlyphs, OutlineParagraph } from "./outline-paragraph.ts";
import { LayoutCache, layOutLines, type TextLayout, type Typesetter, warnOfFlaws } from "./text-layout.ts";
import { textStylesOf } from "./text-styles.ts";

/** A parsed file, shared by all the sizes at which it is loaded. */
interface FontFile extends Resource, ShapingFont {
  readonly face: Typeface;
  readonly fingerprint: string;
  readonly member: number;
}

interface LoadedFont extends Resource {
  /** Its own, then its fallbacks'. */
  readonly files: readonly FontFile[];
  /** Snapshots share it while it grows, so after a restore it may hold more than `cacheSize` glyphs. */
  readonly atlas: GlyphAtlas;
  readonly cacheSize: number;
}

function loadedFont(files: readonly FontFile[], atlas: GlyphAtlas): LoadedFont {
  return { files, atlas, cacheSize: atlas.size, byteLength: atlas.byteLength };
}

function freshFont(files: readonly FontFile[], points: number): LoadedFont {
  return loadedFont(files, new GlyphAtlas(files.map(({ face }) => new SizedFont(face, points))));
}

function parseFile(bytes: Uint8Array, name: string, member: number, print: string, features: Features): FontFile {
  const face = Typeface.read(bytes, name, member, features);
  // The shaper reads its own tables when it first needs them, so damage to those stops no plain text.
  const kept = features.find(SHAPER) ? bytes.slice() : new Uint8Array();
  return {
    face,
    member,
    fingerprint: print,
    byteLength: face.byteLength + kept.length,
    readTables: (wanted): FontTables => readTables(kept, name, member, wanted, features),
  };
}

function checkChoice(points: number, member: number): void {
  if (points < 1 || points > LIMITS.fontPoints) {
    throw new MisuseError(
      `pt must be from 1 to ${LIMITS.fontPoints}, not ${points}. For larger text, render it scaled`,
    );
  }
  if (!Number.isInteger(member) || member < 0) throw new MisuseError(`index must be 0, 1, 2 and so on, not ${member}`);
}

interface OutlineFontParts {
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly files: Files;
  readonly painter: Painter;
  readonly features: Features;
}

/** The host's side of smTTFont. */
export class OutlineFonts implements Device {
  private readonly fonts: HandleTable<LoadedFont>;
  private readonly files: HandleTable<FontFile>;
  private readonly layouts = new LayoutCache<TextLayout>();
  private readonly shaper: Shaper | undefined;

  readonly services: readonly Service[] = [
    serve(TT_FONT_CALLS, {
      "smTTFont.loadTTF": ({ path, pt, index }) => this.load(() => this.parts.files.read(path), path, pt, index),
      "smTTFont.loadTTFFromMemory": ({ data, name, pt, index }) => this.load(() => data, name, pt, index),
      "smTTFont.loadDefault": ({ pt }) => this.load(() => this.defaultFont, "the built-in font", pt, 0),
      "smTTFont.addFallback": ({ font, path, index }) =>
        this.addFallback(font, () => this.parts.files.read(path), path, index),
      "smTTFont.addFallbackFromMemory": ({ font, data, name, index }) =>
        this.addFallback(font, () => data, name, index),
      "smTTFont.releaseTTF": ({ font }) => this.release(font),
      "smTTFont.updateString": ({ font, text }) => void this.layOut(this.typesetter(font), text),
      "smTTFont.getWidth": ({ font, text }) => this.layOut(this.typesetter(font), text).width,
      "smTTFont.getHeight": ({ font, text }) => this.layOut(this.typesetter(font), text).height,
      "smTTFont.missingCharacters": ({ font, text }) => {
        const { fonts } = this.get(font).atlas;
        const isMissing = (codePoint: number): boolean =>
          !isInvisible(codePoint) && !fonts.some((each) => each.has(codePoint));
        return [...new Set(composeAccents(text, fonts))].filter((each) => isMissing(each.codePointAt(0) ?? 0)).join("");
      },
      "smTTFont.render": ({ font, text, align, x, y, z, col, scaleX, scaleY }) =>
        this.draw(this.typesetter(font), text, align, { x, y, z, col, scaleX, scaleY, blend: BLEND_ALPHABLEND }),
      "smTTFont.drawText": (args) =>
        textStylesOf(this.parts.features).draw(this.typesetter(args.font), args, this.parts),
      "smTTFont.measureText": (args) => textStylesOf(this.parts.features).measure(this.typesetter(args.font), args),
      "smTTFont.getCacheSize": ({ font }) => this.get(font).cacheSize,
      "smTTFont.clearCache": ({ font }) => {
        const { files, atlas } = this.get(font);
        this.swap(font, loadedFont(files, new GlyphAtlas(atlas.fonts)));
      },
    }),
  ];

  /** @param isFirstReleaseRun Its replays stay in step only if text is as wide as it was then: one glyph to a character. */
  constructor(
    private readonly parts: OutlineFontParts,
    private readonly defaultFont: Uint8Array,
    private readonly isFirstReleaseRun: boolean,
  ) {
    this.fonts = new HandleTable("font", parts.budget);
    this.files = new HandleTable("font file", parts.budget);
    this.shaper = isFirstReleaseRun ? undefined : parts.features.find(SHAPER);
  }

  finale(): void {
    for (const [handle] of this.fonts.list()) this.release(handle);
  }

  replaceAsset({ name, oldFingerprint, bytes }: AssetChange): boolean {
    const isOld = (file: FontFile): boolean => file.fingerprint === oldFingerprint;
    const changed = this.fonts.list().filter(([, { files }]) => files.some(isOld));
    for (const [handle, { files, atlas }] of changed) {
      const edited = files.map((file) => (isOld(file) ? this.open(bytes, name, file.member) : file));
      this.swap(handle, this.keepFiles(freshFont(edited, atlas.fonts[0].points)));
    }
    this.dropUnusedFiles();
    return changed.length > 0;
  }

  capture(): Memento {
    const [fonts, files] = [this.fonts.capture(), this.files.capture()];
    const atlases = this.atlases();
    return {
      holds: [...files.holds, ...atlases],
      restore: (): void => {
        const kept = new Set(atlases);
        for (const atlas of this.atlases()) if (!kept.has(atlas)) this.releasePages(atlas);
        fonts.restore();
        files.restore();
      },
    };
  }

  private atlases(): GlyphAtlas[] {
    return this.fonts.list().map(([, { atlas }]) => atlas);
  }

  private get(handle: number): LoadedFont {
    if (handle !== 0) return this.fonts.get(handle);
    throw new MisuseError("no font is loaded. Call loadTTF or loadDefault first; if that failed, the log says why");
  }

  private load(read: () => Uint8Array, name: string, points: number, member: number): number {
    checkChoice(points, member);
    return tryLoad(this.parts.log, 0, () =>
      this.fonts.add(this.keepFiles(freshFont([this.open(read(), name, member)], points))),
    );
  }

  private addFallback(handle: number, read: () => Uint8Array, name: string, member: number): boolean {
    const { files, atlas } = this.get(handle);
    const { points } = atlas.fonts[0];
    checkChoice(points, member);
    return tryLoad(this.parts.log, false, () => {
      const file = this.open(read(), name, member);
      if (files.includes(file)) return true;
      if (files.length > LIMITS.fallbackFonts)
        throw new MisuseError(`a font can have ${LIMITS.fallbackFonts} fallbacks at most`);
      this.swap(handle, this.keepFiles(freshFont([...files, file], points)));
      return true;
    });
  }

  private open(bytes: Uint8Array, name: string, member: number): FontFile {
    const { features, budget } = this.parts;
    const print = fingerprint(bytes);
    const known = this.files.list().find(([, file]) => file.fingerprint === print && file.member === member)?.[1];
    const file = known ?? parseFile(bytes, name, member, print, features);
    budget.requireRoom(known ? 0 : file.byteLength, name);
    return file;
  }

  /** Counts the files of a font that has loaded whole. */
  private keepFiles(font: LoadedFont): LoadedFont {
    const kept = this.files.list().map(([, file]) => file);
    for (const file of font.files) if (!kept.includes(file)) this.files.add(file);
    return font;
  }

  /** A font that smFinale has already freed is no mistake. */
  private release(handle: number): void {
    if (!this.fonts.find(handle)) return;
    this.releasePages(this.fonts.remove(handle).atlas);
    this.dropUnusedFiles();
  }

  private dropUnusedFiles(): void {
    const used = new Set(this.fonts.list().flatMap(([, { files }]) => files));
    for (const [handle, file] of this.files.list()) if (!used.has(file)) this.files.remove(handle);
  }

  private releasePages(atlas: GlyphAtlas): void {
    for (const page of atlas.pages) this.parts.painter.release(page);
  }

  private swap(handle: number, font: LoadedFont): void {
    this.releasePages(this.fonts.get(handle).atlas);
    this.fonts.replace(handle, font);
  }

  private typesetter(handle: number): Typesetter {
    const { files, atlas: shared, cacheSize } = this.get(handle);
    // Where glyphs go, and so the memory taken, must not depend on a future that a restore has undone.
    const atlas = shared.size === cacheSize ? shared : shared.rewound(cacheSize);
    if (atlas !== shared) this.swap(handle, loadedFont(files, atlas));
    const { fonts } = atlas;
    const glyphs: OutlineGlyphs = {
      fonts,
      find: (key, draw) => this.findGlyph(handle, key, draw),
      shape: (text) => this.shaper?.(text, files),
    };
    return {
      name: files[0].face.name,
      identity: atlas,
      lineHeight: fonts[0].lineHeight,
      isBitmap: false,
      paragraph: (text) => new OutlineParagraph(this.isFirstReleaseRun ? text : composeAccents(text, fonts), glyphs),
    };
  }

  private layOut(font: Typesetter, text: string): TextLayout {
    return this.layouts.get(font.identity, text, () => layOutLines(font, text));
  }

  private findGlyph(handle: number, key: GlyphKey, draw: () => GlyphBitmap): CachedGlyph {
    const { files, atlas, cacheSize } = this.fonts.get(handle);
    const glyph = atlas.get(key, draw, (bytes) => {
      if (atlas.byteLength + bytes > LIMITS.glyphCacheBytes) {
        const limit = `${LIMITS.glyphCacheBytes / MIB} MiB`;
        throw new MisuseError(
          `this font's glyph cache is at its limit of ${limit}. Call clearCache, or use a smaller size`,
        );
      }
      this.parts.budget.requireRoom(bytes, `the glyphs of ${files[0].face.name}`);
    });
    if (atlas.size > cacheSize) this.fonts.replace(handle, loadedFont(files, atlas));
    return glyph;
  }

  private draw(font: Typesetter, text: string, align: number, exact: Pen): void {
    const { lines, height } = this.layOut(font, text);
    const share = alignmentShare(align);
    const { painter, log } = this.parts;
    if (!this.isFirstReleaseRun) for (const line of lines) warnOfFlaws(line, font, log);
    if (!painter.canDraw()) return;
    const pen = snapped(exact);
    for (const [row, { width, glyphs }] of lines.entries()) {
      const left = -Math.floor(width * share);
      const top = row * font.lineHeight - (align === ALIGN_RIGHT ? height : 0);
      for (const { image, x, y } of glyphs) addGlyph(painter.batcher, pen, image, left + x, top + y);
    }
  }
}

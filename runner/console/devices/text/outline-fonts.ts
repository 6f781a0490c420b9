import { ALIGN_RIGHT, BLEND_ALPHABLEND } from "../../../../sdk/protocol/constants.ts";
import { TT_FONT_CALLS } from "../../../../sdk/protocol/tables/font-calls.ts";
import type { Features } from "../../../base/features.ts";
import { LIMITS, MIB } from "../../../base/limits.ts";
import type { Memento } from "../../../base/memento.ts";
import { SizedFont } from "../../../formats/font/sized-font.ts";
import { Typeface } from "../../../formats/font/typeface.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import type { ResourceBudget } from "../../resources.ts";
import { fingerprint, HandleTable, type Resource, tryLoad } from "../../resources.ts";
import type { AssetChange, Device } from "../device.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Files } from "../files/files.ts";
import type { Log } from "../system/log.ts";
import { type CachedGlyph, GlyphAtlas } from "./glyph-atlas.ts";
import { addGlyph, alignmentShare, type Pen } from "./glyph-quads.ts";
import { type TextLayout, Typesetter } from "./text-layout.ts";

/** A parsed file, shared by all the sizes at which it is loaded. */
interface FontFile extends Resource {
  readonly face: Typeface;
  readonly fingerprint: string;
  readonly member: number;
}

interface LoadedFont extends Resource {
  readonly file: FontFile;
  /** Snapshots share it while it grows, so after a restore it may hold more than `cacheSize` glyphs. */
  readonly atlas: GlyphAtlas;
  readonly cacheSize: number;
}

function loadedFont(file: FontFile, atlas: GlyphAtlas): LoadedFont {
  return { file, atlas, cacheSize: atlas.size, byteLength: atlas.byteLength };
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
  private readonly typesetter = new Typesetter();

  readonly services: readonly Service[] = [
    serve(TT_FONT_CALLS, {
      "smTTFont.loadTTF": ({ path, pt, index }) => this.load(() => this.parts.files.read(path), path, pt, index),
      "smTTFont.loadTTFFromMemory": ({ data, name, pt, index }) => this.load(() => data, name, pt, index),
      "smTTFont.loadDefault": ({ pt }) => this.load(() => this.defaultFont, "the built-in font", pt, 0),
      "smTTFont.releaseTTF": ({ font }) => this.release(font),
      "smTTFont.updateString": ({ font, text }) => void this.layOut(font, text),
      "smTTFont.getWidth": ({ font, text }) => this.layOut(font, text).width,
      "smTTFont.getHeight": ({ font, text }) => this.layOut(font, text).height,
      "smTTFont.missingCharacters": ({ font, text }) => {
        const { face } = this.get(font).file;
        const isMissing = (character: string): boolean => face.glyphOf(character.codePointAt(0) ?? 0) === 0;
        return [...new Set(text.replace(/[\t\n\r]/g, ""))].filter(isMissing).join("");
      },
      "smTTFont.render": ({ font, text, align, x, y, z, col, scaleX, scaleY }) =>
        this.draw(this.layOut(font, text), align, { x, y, z, col, scaleX, scaleY, blend: BLEND_ALPHABLEND }),
      "smTTFont.getCacheSize": ({ font }) => this.get(font).cacheSize,
      "smTTFont.clearCache": ({ font }) => {
        const { file, atlas } = this.get(font);
        this.swap(font, loadedFont(file, new GlyphAtlas(atlas.font)));
      },
    }),
  ];

  constructor(
    private readonly parts: OutlineFontParts,
    private readonly defaultFont: Uint8Array,
  ) {
    this.fonts = new HandleTable("font", parts.budget);
    this.files = new HandleTable("font file", parts.budget);
  }

  finale(): void {
    for (const [handle] of this.fonts.list()) this.release(handle);
  }

  replaceAsset({ name, oldFingerprint, bytes }: AssetChange): boolean {
    const changed = this.fonts.list().filter(([, { file }]) => file.fingerprint === oldFingerprint);
    for (const [handle, { file, atlas }] of changed) {
      this.swap(handle, this.open(bytes, name, atlas.font.points, file.member));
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
    return tryLoad(this.parts.log, 0, () => this.fonts.add(this.open(read(), name, points, member)));
  }

  private open(bytes: Uint8Array, name: string, points: number, member: number): LoadedFont {
    const print = fingerprint(bytes);
    const known = this.files.list().find(([, file]) => file.fingerprint === print && file.member === member)?.[1];
    const face = known?.face ?? Typeface.read(bytes, name, member, this.parts.features);
    const file = known ?? { face, fingerprint: print, member, byteLength: face.byteLength };
    this.parts.budget.requireRoom(known ? 0 : file.byteLength, name);
    const atlas = new GlyphAtlas(new SizedFont(face, points));
    if (!known) this.files.add(file);
    return loadedFont(file, atlas);
  }

  /** A font that smFinale has already freed is no mistake. */
  private release(handle: number): void {
    if (!this.fonts.find(handle)) return;
    this.releasePages(this.fonts.remove(handle).atlas);
    this.dropUnusedFiles();
  }

  private dropUnusedFiles(): void {
    const used = new Set(this.fonts.list().map(([, { file }]) => file));
    for (const [handle, file] of this.files.list()) if (!used.has(file)) this.files.remove(handle);
  }

  private releasePages(atlas: GlyphAtlas): void {
    for (const page of atlas.pages) this.parts.painter.release(page);
  }

  private swap(handle: number, font: LoadedFont): void {
    this.releasePages(this.fonts.get(handle).atlas);
    this.fonts.replace(handle, font);
  }

  private layOut(handle: number, text: string): TextLayout {
    const { file, atlas: shared, cacheSize } = this.get(handle);
    // Where glyphs go, and so the memory taken, must not depend on a future that a restore has undone.
    const atlas = shared.size === cacheSize ? shared : shared.rewound(cacheSize);
    if (atlas !== shared) this.swap(handle, loadedFont(file, atlas));
    return this.typesetter.layOut(text, atlas, (codePoint) => this.findGlyph(handle, codePoint));
  }

  private findGlyph(handle: number, codePoint: number): CachedGlyph {
    const { file, atlas, cacheSize } = this.fonts.get(handle);
    const glyph = atlas.get(codePoint, (bytes) => {
      if (atlas.byteLength + bytes > LIMITS.glyphCacheBytes) {
        const limit = `${LIMITS.glyphCacheBytes / MIB} MiB`;
        throw new MisuseError(
          `this font's glyph cache is at its limit of ${limit}. Call clearCache, or use a smaller size`,
        );
      }
      this.parts.budget.requireRoom(bytes, `the glyphs of ${file.face.name}`);
    });
    if (atlas.size > cacheSize) this.fonts.replace(handle, loadedFont(file, atlas));
    return glyph;
  }

  private draw({ lines, height }: TextLayout, align: number, exact: Pen): void {
    const share = alignmentShare(align);
    const { painter } = this.parts;
    if (!painter.canDraw()) return;
    // Shrunken text cannot meet whole pixels anyway, and is how text is placed in the small units of a 3D scene.
    const isShrunk = Math.abs(exact.scaleX) < 1 || Math.abs(exact.scaleY) < 1;
    const pen = isShrunk ? exact : { ...exact, x: Math.round(exact.x), y: Math.round(exact.y) };
    const top = align === ALIGN_RIGHT ? -height : 0;
    for (const { width, glyphs } of lines) {
      const left = -Math.floor(width * share);
      for (const { image, x, y } of glyphs) addGlyph(painter.batcher, pen, image, left + x, top + y);
    }
  }
}

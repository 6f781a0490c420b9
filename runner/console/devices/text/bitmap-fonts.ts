import { BM_FONT_CALLS } from "../../../../sdk/protocol/tables/font-calls.ts";
import type { Features } from "../../../base/features.ts";
import type { Memento } from "../../../base/memento.ts";
import type { FileMap } from "../../../base/paths.ts";
import { ENTRY_BYTES, type Pack, packFiles, readPack } from "../../../formats/archive/dtp.ts";
import type { LinkedFiles } from "../../../formats/documents/linked-files.ts";
import { type BitmapGlyph, readBitmapFont } from "../../../formats/sprites/anm.ts";
import { type BmFont, mayBeSpriteFile, SPRITES } from "../../../formats/sprites/kinds.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import type { ResourceBudget } from "../../resources.ts";
import { fingerprint, HandleTable, type Resource, tryLoad } from "../../resources.ts";
import type { AssetChange, Device } from "../device.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Texture, Textures } from "../drawing/textures.ts";
import type { Files } from "../files/files.ts";
import { bytesOfSource, type LinkedSource, sourceOf } from "../sprite-files/linked-source.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";
import { bitmapParagraph } from "./bitmap-paragraph.ts";
import { addGlyph, alignmentShare, type Pen } from "./glyph-quads.ts";
import { LayoutCache, layOutLines, type TextLayout, type Typesetter } from "./text-layout.ts";
import { textStylesOf } from "./text-styles.ts";

interface BitmapFont extends Resource {
  readonly name: string;
  /** The pack's members, kept so that the font can be read again when one is edited. */
  readonly files: FileMap;
  readonly glyphs: ReadonlyMap<number, BitmapGlyph>;
  /** By the image's path. */
  readonly textures: ReadonlyMap<string, number>;
  readonly lineHeight: number;
  readonly kerning?: BmFont["kerning"];
  /** For a BMFont, which has no pack: where it came from, and all the files that it is made of. */
  readonly linked?: { readonly source: LinkedSource; readonly paths: ReadonlySet<string> };
}

/** About what one glyph's record takes. */
const GLYPH_BYTES = 128;

/** Copies, as views would keep all of a padded pack alive. */
function ownFiles(pack: Pack): FileMap {
  return new Map([...packFiles(pack)].map(([path, bytes]) => [path, bytes.slice()]));
}

interface BitmapFontParts {
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly window: CartWindow;
  readonly painter: Painter;
  readonly textures: Textures;
  readonly features: Features;
  readonly files: Files;
}

/** The host's side of smBMFont. */
export class BitmapFonts implements Device {
  private readonly fonts: HandleTable<BitmapFont>;
  private readonly layouts = new LayoutCache<TextLayout>();

  readonly services: readonly Service[] = [
    serve(BM_FONT_CALLS, {
      "smBMFont.loadAnmFromMemory": ({ data, name }) => {
        this.parts.window.requireOpen();
        return tryLoad(this.parts.log, 0, () => this.fonts.add(this.load(data, name)));
      },
      "smBMFont.close": ({ font }) => {
        // A font that smFinale has already freed is no mistake.
        if (this.fonts.find(font)) this.freeTextures(this.fonts.remove(font).textures);
      },
      "smBMFont.render": ({ font, text, align, x, y, z, col, blend, scale }) =>
        this.draw(font, text, align, { x, y, z, col, blend, scaleX: scale, scaleY: scale }),
      "smBMFont.getWidth": ({ font, text }) => this.layOut(this.typesetter(font), text).width,
      "smBMFont.drawText": (args) =>
        textStylesOf(this.parts.features).draw(this.typesetter(args.font), args, this.parts),
      "smBMFont.measureText": (args) => textStylesOf(this.parts.features).measure(this.typesetter(args.font), args),
    }),
  ];

  constructor(private readonly parts: BitmapFontParts) {
    this.fonts = new HandleTable("bitmap font", parts.budget);
  }

  finale(): void {
    this.fonts.clear();
  }

  replaceAsset({ name: changed, oldFingerprint, bytes, concerns }: AssetChange): boolean {
    let swapped = false;
    for (const [handle, { name, files, textures, linked }] of this.fonts.list()) {
      const edited = [...files].filter(
        ([path, member]) => concerns(`${name}/${path}`) && fingerprint(member) === oldFingerprint,
      );
      if (edited.length === 0 && !linked?.paths.has(changed.toLowerCase())) continue;
      this.fonts.replace(
        handle,
        linked
          ? this.readLinked(linked.source, this.parts.textures.linkedFiles())
          : this.read(new Map([...files, ...edited.map(([path]) => [path, bytes] as const)]), name),
      );
      this.freeTextures(textures);
      swapped = true;
    }
    return swapped;
  }

  capture(): Memento {
    return this.fonts.capture();
  }

  private load(bytes: Uint8Array, name: string): BitmapFont {
    if (!mayBeSpriteFile(bytes)) return this.read(ownFiles(readPack(bytes, name)), name);
    const files = this.parts.textures.linkedFiles();
    return this.readLinked(sourceOf(bytes, name, files, this.parts.files.cartFiles), files);
  }

  private readLinked(source: LinkedSource, files: LinkedFiles): BitmapFont {
    const { name } = source;
    const readers = this.parts.features.require(SPRITES, name);
    const { pages, glyphs, lineHeight, kerning } = readers.font(bytesOfSource(source, files), name, files);
    const byteLength = (glyphs.length + kerning.size) * GLYPH_BYTES + (source.bytes?.length ?? 0);
    this.parts.budget.requireRoom(byteLength, name);
    const handles = this.parts.textures.addAll([...pages.values()], name);
    return {
      name,
      files: new Map(),
      textures: new Map([...pages.keys()].map((page, index) => [page, handles[index]])),
      lineHeight,
      kerning,
      linked: { source, paths: files.paths },
      byteLength,
      glyphs: new Map(glyphs.map((glyph) => [glyph.code, glyph])),
    };
  }

  private read(files: FileMap, name: string): BitmapFont {
    const { log, budget } = this.parts;
    const glyphs = readBitmapFont(files, name, log.warnOnce);
    const byteLength = [...files.values()].reduce(
      (sum, file) => sum + file.length + ENTRY_BYTES,
      glyphs.length * GLYPH_BYTES,
    );
    const images = new Set(glyphs.map((glyph) => glyph.image));
    const textures = new Map<string, number>();
    try {
      for (const [path, bytes] of files) {
        if (images.has(path)) textures.set(path, this.parts.textures.load(bytes, `${name}/${path}`));
      }
      budget.requireRoom(byteLength, name);
    } catch (error) {
      this.freeTextures(textures);
      throw error;
    }
    const lineHeight = glyphs.reduce((tallest, { h }) => Math.max(tallest, h), 0);
    return {
      name,
      files,
      textures,
      lineHeight,
      byteLength,
      glyphs: new Map(glyphs.map((glyph) => [glyph.code, glyph])),
    };
  }

  private freeTextures(handles: BitmapFont["textures"]): void {
    this.parts.textures.freeAll(handles.values());
  }

  private typesetter(handle: number): Typesetter {
    if (handle === 0) {
      throw new MisuseError("no font is loaded. Call loadAnmFromMemory first; if that failed, the log says why");
    }
    const font = this.fonts.get(handle);
    const { name, lineHeight, glyphs, textures } = font;
    const sheetOf = (image: string): Texture => this.parts.textures.get(textures.get(image) ?? 0);
    return {
      name,
      lineHeight,
      identity: font,
      isBitmap: true,
      paragraph: (text) => bitmapParagraph(text, glyphs, sheetOf, font.kerning),
    };
  }

  private layOut(font: Typesetter, text: string): TextLayout {
    return this.layouts.get(font.identity, text, () => layOutLines(font, text));
  }

  /** Returns the width before scaling. */
  private draw(handle: number, text: string, align: number, pen: Pen): number {
    const font = this.typesetter(handle);
    const { lines, width } = this.layOut(font, text);
    const left = -width * alignmentShare(align);
    const { painter } = this.parts;
    if (!painter.canDraw()) return width;
    for (const [row, { glyphs }] of lines.entries()) {
      for (const { image, x, y } of glyphs) addGlyph(painter.batcher, pen, image, left + x, row * font.lineHeight + y);
    }
    return width;
  }
}

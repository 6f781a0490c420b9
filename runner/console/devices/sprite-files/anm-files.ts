import type { SMTEX } from "../../../../sdk/protocol/handles.ts";
import { ANM_CALLS, type AnmRegion, type LoadedAnm } from "../../../../sdk/protocol/tables/pack-calls.ts";
import type { Features } from "../../../base/features.ts";
import type { Memento } from "../../../base/memento.ts";
import { encodeText } from "../../../base/text.ts";
import { packFiles, readPack } from "../../../formats/archive/dtp.ts";
import type { LinkedFiles } from "../../../formats/documents/linked-files.ts";
import { readAnm } from "../../../formats/sprites/anm.ts";
import type { ImagePart } from "../../../formats/sprites/content-meta.ts";
import { mayBeSpriteFile, type Sheet, type SheetFrame, SPRITES } from "../../../formats/sprites/kinds.ts";
import { type Service, serve } from "../../calls.ts";
import { wrongOption } from "../../cart-options.ts";
import { fingerprint, HandleTable, type Resource, type ResourceBudget, tryLoad } from "../../resources.ts";
import type { AssetChange, Device, Swap } from "../device.ts";
import type { Textures } from "../drawing/textures.ts";
import type { Files } from "../files/files.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";
import { bytesOfSource, type LinkedSource, sourceOf } from "./linked-source.ts";

interface Parts {
  readonly textures: Textures;
  readonly window: CartWindow;
  readonly log: Log;
  readonly files: Files;
  readonly budget: ResourceBudget;
  readonly features: Features;
}

/** An .aseprite file or a JSON sheet, kept for a live edit to read again. */
interface LinkedSheet extends Resource {
  readonly source: LinkedSource;
  readonly layers: readonly string[] | undefined;
  readonly paths: ReadonlySet<string>;
  readonly textures: readonly SMTEX[];
  /** The `fingerprint` of all that the cart was told. */
  readonly told: string;
}

function layersOf(given: unknown): string[] | undefined {
  if (given === null) return undefined;
  if (Array.isArray(given) && given.every((name) => typeof name === "string")) return given;
  throw wrongOption("layers", "an array of names", given);
}

function texturesOf(images: unknown): Map<string, SMTEX> {
  return new Map(Object.entries(images ?? {}).filter(([, tex]) => Number.isInteger(tex)));
}

function describe({ sprites, animations }: Sheet, path: string, textures: readonly SMTEX[]): LoadedAnm {
  const regionOf = ({ page, ...frame }: SheetFrame): AnmRegion => ({ ...frame, path, tex: textures[page] });
  return {
    textures,
    sprites: sprites.map((sprite) => ({ name: sprite.name, ...regionOf(sprite) })),
    animations: animations.map((animation) => ({ ...animation, frames: animation.frames.map(regionOf) })),
  };
}

function fingerprintOf(loaded: LoadedAnm): string {
  return fingerprint(encodeText(JSON.stringify(loaded)));
}

/** Loads the files of smAnmFile. All that stays on the host of an .anm is its textures, which are like any others. */
export class AnmFiles implements Device {
  private readonly sheets: HandleTable<LinkedSheet>;

  readonly services: readonly Service[] = [
    serve(ANM_CALLS, {
      loadAnmFromMemory: ({ data, name, layers }) => {
        this.parts.window.requireOpen();
        return tryLoad(this.parts.log, null, () =>
          mayBeSpriteFile(data) ? this.loadSheet(data, name, layersOf(layers)) : this.load(data, name),
        );
      },
      reloadAnm: ({ name, tex, images }) => tryLoad(this.parts.log, null, () => this.reload(name, tex, images)),
      freeAnmTexture: ({ tex }) => {
        this.parts.textures.freeAll([tex]);
        for (const [handle, { textures }] of this.sheets.list()) if (textures[0] === tex) this.sheets.remove(handle);
      },
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.sheets = new HandleTable("sheet", parts.budget);
  }

  finale(): void {
    this.sheets.clear();
  }

  capture(): Memento {
    return this.sheets.capture();
  }

  /** New pixels can go into the running game. It has taken names, sizes and durations already: see `reload`. */
  replaceAsset({ name }: AssetChange): Swap {
    const changed = this.sheets.list().filter(([, { paths }]) => paths.has(name.toLowerCase()));
    for (const [handle, entry] of changed) {
      const { source, layers, textures, told } = entry;
      const { sheet, paths } = this.read(source, layers, this.parts.textures.linkedFiles());
      if (sheet.pages.length !== textures.length || fingerprintOf(describe(sheet, source.name, textures)) !== told)
        return "restart";
      this.parts.textures.replaceAll(textures, sheet.pages, name);
      this.sheets.replace(handle, { ...entry, paths });
    }
    return changed.length > 0;
  }

  /** Null if the file is gone, is of another kind now, or needs another number of textures. */
  private reload(name: string, firstTexture: number, images: unknown): LoadedAnm | null {
    const files = this.parts.textures.linkedFiles();
    const bytes = files.find(name);
    const [handle, entry] = this.sheets.list().find(([, { textures }]) => textures[0] === firstTexture) ?? [];
    if (!bytes || mayBeSpriteFile(bytes) !== (entry !== undefined)) return null;
    if (!entry || handle === undefined) return this.load(bytes, name, texturesOf(images));
    const { sheet, paths } = this.read(entry.source, entry.layers, files);
    if (sheet.pages.length !== entry.textures.length) return null;
    this.parts.textures.replaceAll(entry.textures, sheet.pages, name);
    const loaded = describe(sheet, entry.source.name, entry.textures);
    this.sheets.replace(handle, { ...entry, paths, told: fingerprintOf(loaded) });
    return loaded;
  }

  private read(
    source: LinkedSource,
    layers: LinkedSheet["layers"],
    files: LinkedFiles,
  ): { sheet: Sheet; paths: Set<string> } {
    const readers = this.parts.features.require(SPRITES, source.name);
    return { sheet: readers.sheet(bytesOfSource(source, files), source.name, files, layers), paths: files.paths };
  }

  private loadSheet(bytes: Uint8Array, name: string, layers: LinkedSheet["layers"]): LoadedAnm {
    const files = this.parts.textures.linkedFiles();
    const source = sourceOf(bytes, name, files, this.parts.files.cartFiles);
    const { sheet, paths } = this.read(source, layers, files);
    const byteLength = (source.bytes?.length ?? 0) + 2 * (layers?.join().length ?? 0);
    this.parts.budget.requireRoom(byteLength, name);
    const textures = this.parts.textures.addAll(sheet.pages, name);
    const loaded = describe(sheet, source.name, textures);
    this.sheets.add({ source, layers, paths, textures, told: fingerprintOf(loaded), byteLength });
    return loaded;
  }

  /** `held` are images that are loaded already. */
  private load(bytes: Uint8Array, name: string, held: ReadonlyMap<string, SMTEX> = new Map()): LoadedAnm {
    const { textures, log } = this.parts;
    const pack = readPack(bytes, name);
    const sheet = readAnm(packFiles(pack), name, log.warnOnce);
    const loaded = new Map<string, SMTEX>();

    function regionOf({ image, x, y, w, h }: ImagePart): AnmRegion {
      const tex = held.get(image) ?? loaded.get(image) ?? textures.load(pack.read(image), `${name}/${image}`);
      if (!held.has(image)) loaded.set(image, tex);
      return { path: image, tex, rect: { x, y, w, h } };
    }

    try {
      const sprites = sheet.sprites.map((sprite) => ({ name: sprite.name, ...regionOf(sprite) }));
      const animations = sheet.animations.map((animation) => ({
        ...animation,
        frames: animation.frames.map(regionOf),
        durations: animation.frames.map((frame) => frame.duration),
      }));
      return { textures: [...loaded.values()], sprites, animations };
    } catch (error) {
      for (const tex of loaded.values()) textures.free(tex);
      throw error;
    }
  }
}

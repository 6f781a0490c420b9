import { FileError } from "../../../../runner/base/errors.ts";
import { type FileMap, findPath } from "../../../../runner/base/paths.ts";
import { Allowance } from "../../../../runner/formats/documents/allowance.ts";
import { LinkedFiles, resolveLink } from "../../../../runner/formats/documents/linked-files.ts";
import type { RgbaImage } from "../../../../runner/formats/image/rgba-image.ts";
import { type Layer, MAP_LIMITS, MapLoad, type TileMap } from "../../../../runner/formats/map/model.ts";
import { readMap } from "../../../../runner/formats/map/read.ts";
import { readTiled } from "../../../../runner/formats/map/tiled/map.ts";
import type { Tileset } from "../../../../runner/formats/map/tilesets.ts";
import { isSameRect, type Rect } from "../../geometry.ts";
import { encloses, grown, unionOf } from "../areas.ts";
import { flagIn, numberIn, type Part, textIn } from "../syntax/part.ts";
import { TiledFile } from "../syntax/tiled-file.ts";
import { type Frame, holdersOf, LayerCells, rectOf } from "./layer-cells.ts";

/** Where a map's tilesets and images come from. */
export interface MapSource {
  readonly path: string;
  files(): FileMap;
  decodeImage(bytes: Uint8Array, name: string): RgbaImage;
}

export interface EditedLayer {
  readonly part: Part;
  /** The map, or its group. */
  readonly owner: Part;
  readonly model: Layer;
  readonly cells: LayerCells | undefined;
}

export interface EditedTileset {
  readonly model: Tileset;
  /** Its entry in the map. */
  readonly reference: Part;
  /** The file that defines it, and the definition. That is undefined if the file is missing or lies in a pack. */
  readonly path: string;
  readonly part: Part | undefined;
}

/** An infinite map can be painted this many cells beyond its tiles. A multiple of Tiled's chunks keeps hexagons' rows. */
const ROOM = 1024;
const STEP = 16;

/** Every layer, with each group before what is in it, as the console lists them. */
export function layersIn(owner: Part): { part: Part; owner: Part }[] {
  return owner
    .list("layers")
    .flatMap((part) => [{ part, owner }, ...(part.get("type") === "group" ? layersIn(part) : [])]);
}

function extentRound(content: Rect): Rect {
  const room = Math.max(0, Math.min(ROOM, (MAP_LIMITS.side - Math.max(content.w, content.h)) / 2 - STEP));
  const { x, y, w, h } = grown(content, room);
  const [left, top] = [x, y].map((at) => Math.floor(at / STEP) * STEP);
  return { x: left, y: top, w: Math.ceil(x + w - left), h: Math.ceil(y + h - top) };
}

/** A Tiled map that is being edited: its file, those of its tilesets, and what the console makes of them. */
export class MapDocument {
  readonly root: Part;
  /** The map's file and those of its tilesets, by path. */
  readonly files = new Map<string, TiledFile>();
  /** The bytes that each of them was read from. */
  readonly read = new Map<string, Uint8Array>();
  readonly file: TiledFile;
  /** The other files that were asked for, as they were then. */
  private readonly linked = new Map<string, Uint8Array | undefined>();
  private readonly cells = new WeakMap<Part, LayerCells>();
  /** Remembered until the next `flush`, as an infinite map may have thousands of chunks. */
  private chunksBox: Rect | undefined;
  private state: {
    readonly frame: Frame;
    readonly map: TileMap;
    readonly images: readonly RgbaImage[];
    readonly warnings: readonly string[];
    readonly layers: readonly EditedLayer[];
    readonly tilesets: readonly EditedTileset[];
  };

  /** Throws what the console would if the map cannot be read. An `earlier` version of it makes this quicker. */
  constructor(
    private readonly source: MapSource,
    bytes: Uint8Array,
    earlier?: MapDocument,
  ) {
    try {
      this.file = new TiledFile(source.path, bytes);
      this.root = this.file.root;
      this.files.set(source.path, this.file);
      this.read.set(source.path, bytes);
      this.state = this.readState(earlier?.frame, earlier?.layers);
    } catch (error) {
      // The console's reader has the whole file, so its message has the right line.
      readMap(source.path, this.linkedFiles([], bytes));
      throw error;
    }
  }

  get path(): string {
    return this.source.path;
  }

  get frame(): Frame {
    return this.state.frame;
  }

  /** Its tile layers are empty: their cells are in `layers`. It is a new object after each `refresh`. */
  get map(): TileMap {
    return this.state.map;
  }

  get images(): readonly RgbaImage[] {
    return this.state.images;
  }

  get warnings(): readonly string[] {
    return this.state.warnings;
  }

  get layers(): readonly EditedLayer[] {
    return this.state.layers;
  }

  get tilesets(): readonly EditedTileset[] {
    return this.state.tilesets;
  }

  /** The cells of a finite map, or those round the tiles of an infinite one. */
  get bounds(): Rect {
    const { extent, isInfinite } = this.frame;
    this.chunksBox ??= isInfinite ? this.content() : undefined;
    const content = this.chunksBox ?? extent;
    return { ...content, x: content.x - extent.x, y: content.y - extent.y };
  }

  /** Whether an image, a template or a missing file has changed since it was read. */
  get isStale(): boolean {
    const files = this.source.files();
    return [...this.linked].some(([path, bytes]) => files.get(findPath(files, path, () => {}) ?? "") !== bytes);
  }

  /** Writes the changed cells to their layers. */
  flush(): void {
    for (const { cells } of this.layers) cells?.flush();
    this.chunksBox = undefined;
  }

  /** To be called after any change but to cells. */
  refresh(): void {
    this.flush();
    this.state = this.readState(this.frame);
  }

  private get statedSize(): Rect {
    return { x: 0, y: 0, w: numberIn(this.root, "width"), h: numberIn(this.root, "height") };
  }

  private content(): Rect {
    const tileLayers = layersIn(this.root).filter(({ part }) => part.get("type") === "tilelayer");
    const { statedSize } = this;
    const rects = tileLayers.flatMap(({ part }) => holdersOf(part, true).map((holder) => rectOf(holder, statedSize)));
    return rects.length > 0 ? unionOf(rects) : statedSize;
  }

  private frameAfter(earlier: Frame | undefined): Frame {
    const [path, isInfinite] = [this.path, flagIn(this.root, "infinite")];
    const content = isInfinite ? this.content() : this.statedSize;
    const hasRoom = isInfinite && earlier?.isInfinite && encloses(earlier.extent, grown(content, ROOM / 4));
    const extent = hasRoom ? earlier.extent : isInfinite ? extentRound(content) : content;
    const isSame = earlier?.isInfinite === isInfinite && isSameRect(earlier.extent, extent);
    return isSame ? earlier : { path, isInfinite, extent, statedSize: this.statedSize };
  }

  private readState(earlierFrame: Frame | undefined, earlier: readonly EditedLayer[] = []): MapDocument["state"] {
    const fields = this.file.readWithoutCells();
    const frame = this.frameAfter(earlierFrame);
    const { x, y, w, h } = frame.extent;
    const warnings: string[] = [];
    this.linked.clear();
    const load = new MapLoad(this.path, this.linkedFiles(warnings));
    const map = readTiled(load, fields, { left: x, top: y, right: x + w, bottom: y + h });
    const allowance = new Allowance(this.path, MAP_LIMITS.cells, "cells in its layers");
    const layers = layersIn(this.root).map(({ part, owner }, index): EditedLayer => {
      const model = map.layers[index];
      if (model.data.kind !== "tiles") return { part, owner, model, cells: undefined };
      const kept = frame === earlierFrame ? this.cells.get(part) : undefined;
      if (kept && !frame.isInfinite) allowance.spend(w * h);
      const cells = kept ?? new LayerCells(part, frame, allowance, earlier.at(index)?.cells);
      this.cells.set(part, cells);
      return { part, owner, model, cells };
    });
    const tilesets = this.root.list("tilesets").flatMap((reference) => {
      const model = map.tilesets.all.findLast(({ first }) => first === numberIn(reference, "firstgid"));
      return model ? { model, reference, ...this.definitionOf(reference) } : [];
    });
    return { frame, map, images: load.images.all, warnings, layers, tilesets };
  }

  private definitionOf(reference: Part): Pick<EditedTileset, "path" | "part"> {
    const link = textIn(reference, "source");
    if (!link) return { path: this.path, part: reference };
    const files = this.source.files();
    let path = link;
    try {
      path = resolveLink(this.path, link);
      path = findPath(files, path, () => {}) ?? path;
    } catch (error) {
      if (error instanceof FileError) return { path, part: undefined };
      throw error;
    }
    const bytes = files.get(path);
    if (bytes && !this.files.has(path)) {
      this.files.set(path, new TiledFile(path, bytes));
      this.read.set(path, bytes);
    }
    for (const asked of this.linked.keys())
      if (bytes && asked.toLowerCase() === path.toLowerCase()) this.linked.delete(asked);
    return { path, part: this.files.get(path)?.root };
  }

  private linkedFiles(warnings: string[], mapBytes?: Uint8Array): LinkedFiles {
    const { source } = this;
    const files = source.files();
    const warn = (text: string): void => void warnings.push(text);
    const find = (asked: string): Uint8Array | undefined => {
      if (mapBytes && asked === source.path) return mapBytes;
      const path = findPath(files, asked, warn) ?? "";
      const edited = this.files.get(path)?.encode();
      if (!edited) this.linked.set(asked, files.get(path));
      return edited ?? files.get(path);
    };
    return new LinkedFiles({ find, decodeImage: (bytes, name) => source.decodeImage(bytes, name), warn });
  }
}

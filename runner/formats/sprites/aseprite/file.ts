// The chunks of an .aseprite file. Pixels stay compressed until a frame is drawn.

import { viewOf } from "../../../base/bytes.ts";
import { FileError } from "../../../base/errors.ts";
import { DIRECTIONS, frameAllowance, frameRange, type Slice, type Tag } from "../reel.ts";

export interface Layer {
  readonly name: string;
  readonly kind: "image" | "group" | "tilemap";
  readonly isVisible: boolean;
  readonly isBackground: boolean;
  /** A picture to trace, which is no part of the sprite. */
  readonly isReference: boolean;
  /** The index of its group, or -1. */
  readonly parent: number;
  readonly blend: number;
  readonly opacity: number;
  readonly tileset: number;
}

export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
  readonly isCompressed: boolean;
}

/** In a tilemap, the "pixels" are tiles. */
export interface TileBits {
  readonly bytes: number;
  readonly number: number;
  readonly flipX: number;
  readonly flipY: number;
  readonly flipDiagonal: number;
}

export interface Cel {
  readonly x: number;
  readonly y: number;
  readonly opacity: number;
  readonly zIndex: number;
  readonly pixels: Pixels;
  readonly tileBits?: TileBits;
}

export interface Frame {
  readonly ms: number;
  /** By layer. */
  readonly cels: Map<number, Cel>;
  /** 256 colours as RGBA. */
  readonly palette: Uint8Array;
}

export interface Tileset {
  readonly tileHeight: number;
  /** The tiles, one below the other. Undefined if they are in another file. */
  readonly pixels: Pixels | undefined;
}

const HEADER_BYTES = 128;
const FRAME_MAGIC = 0xf1fa;
const LAYER_KINDS = ["image", "group", "tilemap"] as const;
const MAX_LAYERS = 4096;
const MAX_GROUP_DEPTH = 32;
const BLEND_MODES = 19;

/** Reads little-endian fields one after another. Reading past the end throws a RangeError. */
class Reader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(length: number = this.bytes.length - this.at): Uint8Array {
    if (length < 0 || this.at + length > this.bytes.length) throw new RangeError("it ends early");
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  u8(): number {
    return this.take(1)[0];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  i16(): number {
    return (this.u16() << 16) >> 16;
  }

  i32(): number {
    return this.u16() | (this.u16() << 16);
  }

  u32(): number {
    return this.i32() >>> 0;
  }

  text(): string {
    return new TextDecoder().decode(this.take(this.u16())).normalize("NFC");
  }

  rect(): { x: number; y: number; w: number; h: number } {
    return { x: this.i32(), y: this.i32(), w: this.u32(), h: this.u32() };
  }
}

export class AsepriteFile {
  readonly width: number;
  readonly height: number;
  /** 1 for indexed colour, 2 for grey and 4 for RGBA. */
  readonly pixelBytes: number;
  readonly transparentIndex: number;
  /** Whether each group is drawn on its own, and then blended as one layer. */
  readonly composesGroups: boolean;
  readonly layers: Layer[] = [];
  readonly frames: Frame[] = [];
  readonly tilesets = new Map<number, Tileset>();
  readonly tags: Tag[] = [];
  readonly slices: Slice[] = [];
  private readonly frameCount: number;
  private readonly hasLayerOpacity: boolean;
  /** The groups that the next layer may lie in, the outermost first. */
  private readonly openGroups: number[] = [];
  private palette: Uint8Array = new Uint8Array(256 * 4);
  private hasNewPalette = false;
  private lastChunk = 0;

  constructor(
    bytes: Uint8Array,
    readonly name: string,
  ) {
    if (bytes.length < HEADER_BYTES) throw this.damaged("it is cut short");
    const view = viewOf(bytes);
    [this.frameCount, this.width, this.height] = [6, 8, 10].map((at) => view.getUint16(at, true));
    this.pixelBytes = bytes[12] / 8;
    this.hasLayerOpacity = (bytes[14] & 1) !== 0;
    this.composesGroups = (bytes[14] & 2) !== 0;
    this.transparentIndex = bytes[28];
    const reader = new Reader(bytes.subarray(HEADER_BYTES));
    try {
      while (this.frames.length < this.frameCount) this.readFrame(reader, view.getUint16(18, true));
    } catch (error) {
      throw error instanceof RangeError ? this.damaged(`frame ${this.frames.length + 1} is cut short`) : error;
    }
  }

  damaged(cause: string): FileError {
    return new FileError(this.name, `the Aseprite file is damaged: ${cause}`);
  }

  private unknown(what: string): FileError {
    return new FileError(this.name, `it has ${what}, which is not supported. Export it as a JSON sheet`);
  }

  private readFrame(file: Reader, usualMs: number): void {
    const frame = new Reader(file.take(file.u32() - 4));
    if (frame.u16() !== FRAME_MAGIC) throw this.damaged(`frame ${this.frames.length + 1} is not where it should be`);
    const [oldCount, ms, , newCount] = [frame.u16(), frame.u16(), frame.u16(), frame.u32()];
    const cels = new Map<number, Cel>();
    for (let left = newCount || oldCount; left > 0; left--) {
      const chunk = new Reader(frame.take(frame.u32() - 4));
      const type = chunk.u16();
      if (type === 0x2004) this.readLayer(chunk);
      else if (type === 0x2005) this.readCel(chunk, cels);
      else if (type === 0x2018) this.readTags(chunk);
      else if (type === 0x2019) this.readPalette(chunk);
      else if (type === 0x2020 && this.lastChunk === 0x2022) this.readSliceData(chunk);
      else if (type === 0x2022) this.readSlice(chunk);
      else if (type === 0x2023) this.readTileset(chunk);
      else if ((type === 0x4 || type === 0x11) && !this.hasNewPalette) this.readOldPalette(chunk, type === 0x11);
      this.lastChunk = type;
    }
    this.frames.push({ ms: ms || usualMs, cels, palette: this.palette });
  }

  private readLayer(chunk: Reader): void {
    const [flags, type, depth, , , blend] = Array.from({ length: 6 }, () => chunk.u16());
    const [opacity] = chunk.take(4);
    const name = chunk.text();
    const kind = LAYER_KINDS[type];
    if (!kind) throw this.unknown(`a layer of kind ${type}`);
    if (blend >= BLEND_MODES) throw this.unknown(`the blend mode ${blend}`);
    if (depth > this.openGroups.length) throw this.damaged("a layer lies in no group");
    if (depth > MAX_GROUP_DEPTH || this.layers.length === MAX_LAYERS) {
      throw new FileError(this.name, `it may have ${MAX_LAYERS} layers, in groups ${MAX_GROUP_DEPTH} deep, at most`);
    }
    this.openGroups.length = depth;
    const isBackground = (flags & 8) !== 0;
    this.layers.push({
      name,
      kind,
      isVisible: (flags & 1) !== 0,
      isBackground,
      isReference: (flags & 64) !== 0,
      parent: this.openGroups.at(-1) ?? -1,
      blend: isBackground ? 0 : blend,
      opacity: this.hasLayerOpacity && !isBackground ? opacity : 255,
      tileset: kind === "tilemap" ? chunk.u32() : -1,
    });
    if (kind === "group") this.openGroups.push(this.layers.length - 1);
  }

  private readCel(chunk: Reader, cels: Map<number, Cel>): void {
    const layer = chunk.u16();
    const [x, y, opacity, type, zIndex] = [chunk.i16(), chunk.i16(), chunk.u8(), chunk.u16(), chunk.i16()];
    const place = { x, y, opacity, zIndex };
    chunk.take(5);
    if (layer >= this.layers.length) throw this.damaged("a cel has no layer");
    if (type > 3) throw this.unknown(`a cel of kind ${type}`);
    if (type === 1) {
      const linked = this.frames[chunk.u16()]?.cels.get(layer);
      if (!linked) throw this.damaged("a cel is linked to one that does not exist");
      cels.set(layer, { ...linked, ...place });
      return;
    }
    const [width, height] = [chunk.u16(), chunk.u16()];
    let tileBits: TileBits | undefined;
    if (type === 3) {
      const bytes = chunk.u16() / 8;
      tileBits = { bytes, number: chunk.i32(), flipX: chunk.i32(), flipY: chunk.i32(), flipDiagonal: chunk.i32() };
      if (![1, 2, 4].includes(bytes)) throw this.unknown(`tiles of ${8 * bytes} bits`);
      chunk.take(10);
    }
    cels.set(layer, { ...place, tileBits, pixels: { width, height, data: chunk.take(), isCompressed: type !== 0 } });
  }

  private readTags(chunk: Reader): void {
    if (this.tags.length > 0) throw this.damaged("it lists its tags twice");
    const allowance = frameAllowance(this.name);
    const count = chunk.u16();
    chunk.take(8);
    for (let tag = 0; tag < count; tag++) {
      const [from, to, direction, repeats] = [chunk.u16(), chunk.u16(), chunk.u8(), chunk.u16()];
      chunk.take(10);
      const name = chunk.text();
      // Deleting frames can leave a tag that reaches past the last.
      const last = Math.min(to, this.frameCount - 1);
      if (from > last) continue;
      this.tags.push({
        name,
        frames: frameRange(from, last, allowance),
        direction: DIRECTIONS[direction] ?? "forward",
        repeats,
      });
    }
  }

  private readPalette(chunk: Reader): void {
    const [, first, last] = [chunk.u32(), chunk.u32(), chunk.u32()];
    chunk.take(8);
    this.palette = this.palette.slice();
    this.hasNewPalette = true;
    for (let index = first; index <= Math.min(last, 255); index++) {
      const hasName = chunk.u16() & 1;
      this.palette.set(chunk.take(4), index * 4);
      if (hasName) chunk.text();
    }
  }

  private readOldPalette(chunk: Reader, hasSixBits: boolean): void {
    this.palette = this.palette.slice();
    for (let packets = chunk.u16(), index = 0; packets > 0; packets--) {
      index += chunk.u8();
      for (let left = chunk.u8() || 256; left > 0; left--, index++) {
        const colour = chunk.take(3).map((level) => (hasSixBits ? (level << 2) | (level >> 4) : level));
        if (index < 256) this.palette.set([...colour, 255], index * 4);
      }
    }
  }

  private readSlice(chunk: Reader): void {
    const [count, flags] = [chunk.u32(), chunk.u32(), chunk.u32()];
    const name = chunk.text();
    const keys: Slice["keys"][number][] = [];
    while (keys.length < count) {
      const key = { frame: chunk.u32(), ...chunk.rect() };
      const centre = flags & 1 ? chunk.rect() : undefined;
      keys.push({ ...key, centre, pivot: flags & 2 ? { x: chunk.i32(), y: chunk.i32() } : undefined });
    }
    this.slices.push({ name, keys });
  }

  private readSliceData(chunk: Reader): void {
    const data = chunk.u32() & 1 ? chunk.text() : undefined;
    const [{ name, keys }] = this.slices.splice(-1);
    this.slices.push({ name, keys: keys.map((key) => ({ ...key, data })) });
  }

  private readTileset(chunk: Reader): void {
    const [id, flags, count, width, tileHeight] = [chunk.u32(), chunk.u32(), chunk.u32(), chunk.u16(), chunk.u16()];
    chunk.take(16);
    chunk.text();
    if (flags & 1) chunk.take(8);
    const data = flags & 2 ? chunk.take(chunk.u32()) : undefined;
    if (width * tileHeight === 0) throw this.damaged("a tileset's tiles have no size");
    this.tilesets.set(id, {
      tileHeight,
      pixels: data && { width, height: tileHeight * count, data, isCompressed: true },
    });
  }
}

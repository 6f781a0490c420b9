import { listNearNames } from "../../../../sdk/protocol/near-names.ts";
import { FileError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import { unzlib } from "../../archive/zlib.ts";
import { Allowance } from "../../documents/allowance.ts";
import { blankImage, type RgbaImage } from "../../image/rgba-image.ts";
import { blenderOf, scale } from "./blend.ts";
import type { AsepriteFile, Cel, Frame, Layer, Pixels, TileBits } from "./file.ts";

/** Linked cels and tiles let a small file ask for any amount of painting. */
const MAX_WORK = 2 ** 28;
const MAX_CEL_PIXELS = 2 ** 26;

/** The colour at a place of something that is to be painted. */
interface Paint {
  readonly width: number;
  readonly height: number;
  at(x: number, y: number): number;
}

/** Which layers are drawn: the visible ones, or else those that are named and what is visible in named groups. */
function chooseLayers({ layers, name }: AsepriteFile, wanted: readonly string[] | undefined): boolean[] {
  const paths: string[] = [];
  const shown: boolean[] = [];
  const unmatched = new Set(wanted);
  const names = new Set(wanted);
  for (const layer of layers) {
    const path = layer.parent < 0 ? layer.name : `${paths[layer.parent]}/${layer.name}`;
    paths.push(path);
    unmatched.delete(path);
    unmatched.delete(layer.name);
    const isInherited = layer.isVisible && !layer.isReference && (shown[layer.parent] ?? wanted === undefined);
    shown.push(isInherited || names.has(path) || names.has(layer.name));
  }
  const [stray] = unmatched;
  if (stray === undefined) return shown;
  throw new FileError(name, `it has no layer ${quoted(stray)}. Did you mean ${listNearNames(stray, paths)}?`);
}

/** Draws the frames of an Aseprite file as the editor shows them. */
export class Composer {
  private readonly shown: readonly boolean[];
  private readonly work: Allowance;
  private readonly unpacked = new Map<Pixels, Uint8Array>();

  constructor(
    private readonly file: AsepriteFile,
    layers?: readonly string[],
  ) {
    this.shown = chooseLayers(file, layers);
    this.work = new Allowance(file.name, MAX_WORK, "pixels in the cels of all its frames");
  }

  draw(frame: Frame): RgbaImage {
    const { layers, composesGroups } = this.file;
    // What each group holds in this frame, or all of it under -1 if groups only sort the layers.
    const members = new Map<number, number[]>([[-1, []]]);
    const add = (index: number): void => {
      const group = composesGroups ? layers[index].parent : -1;
      if (!members.has(group)) {
        members.set(group, []);
        add(group);
      }
      members.get(group)?.push(index);
    };
    for (const index of frame.cels.keys()) if (this.shown[index] && layers[index].kind !== "group") add(index);
    return this.drawGroup(frame, members, -1);
  }

  private drawGroup(frame: Frame, members: ReadonlyMap<number, number[]>, group: number): RgbaImage {
    const { width, height, layers } = this.file;
    this.work.spend(width * height);
    const image = blankImage(width, height);
    const zOf = (index: number): number => frame.cels.get(index)?.zIndex ?? 0;
    for (const index of members.get(group)?.sort((a, b) => a + zOf(a) - b - zOf(b) || zOf(a) - zOf(b)) ?? []) {
      const layer = layers[index];
      const cel = frame.cels.get(index);
      if (cel && layer.kind !== "group") this.paint(image, this.paintOfCel(cel, layer, frame), layer, cel);
      else {
        const colours = new Int32Array(this.drawGroup(frame, members, index).data.buffer);
        this.paint(image, { width, height, at: (x, y) => colours[y * width + x] }, layer, { x: 0, y: 0, opacity: 255 });
      }
    }
    return image;
  }

  private paint(image: RgbaImage, paint: Paint, layer: Layer, cel: Pick<Cel, "x" | "y" | "opacity">): void {
    const blend = blenderOf(layer.blend, scale(cel.opacity, layer.opacity), this.file.pixelBytes === 2);
    const pixels = new Int32Array(image.data.buffer);
    const [left, right] = [Math.max(0, cel.x), Math.min(image.width, cel.x + paint.width)];
    const [top, bottom] = [Math.max(0, cel.y), Math.min(image.height, cel.y + paint.height)];
    this.work.spend(Math.max(0, right - left) * Math.max(0, bottom - top));
    for (let y = top; y < bottom && left < right; y++) {
      for (let x = left, at = y * image.width + left; x < right; x++, at++) {
        const colour = paint.at(x - cel.x, y - cel.y);
        if (colour >>> 24 !== 0) pixels[at] = blend(pixels[at], colour);
      }
    }
  }

  private bytesOf(pixels: Pixels, pixelBytes: number): Uint8Array {
    const known = this.unpacked.get(pixels);
    if (known) return known;
    const { file } = this;
    const count = pixels.width * pixels.height;
    if (count > MAX_CEL_PIXELS)
      throw new FileError(file.name, `a cel or tileset has more than ${MAX_CEL_PIXELS} pixels`);
    this.work.spend(count);
    const bytes = pixels.isCompressed && count > 0 ? unzlib(pixels.data, file.name, count * pixelBytes) : pixels.data;
    if (bytes.length < count * pixelBytes) throw file.damaged("a cel or tileset has too few pixels");
    this.unpacked.set(pixels, bytes);
    return bytes;
  }

  private paintOf(pixels: Pixels, { isBackground }: Layer, { palette }: Frame): Paint {
    const { pixelBytes, transparentIndex } = this.file;
    const bytes = this.bytesOf(pixels, pixelBytes);
    const { width, height } = pixels;
    const colours = new Int32Array(palette.buffer);
    function at(x: number, y: number): number {
      const from = (y * width + x) * pixelBytes;
      const first = bytes[from];
      if (pixelBytes === 1) return first === transparentIndex && !isBackground ? 0 : colours[first];
      if (pixelBytes === 2) return (first * 0x010101) | (bytes[from + 1] << 24);
      return first | (bytes[from + 1] << 8) | (bytes[from + 2] << 16) | (bytes[from + 3] << 24);
    }
    return { width, height, at };
  }

  private paintOfCel({ pixels, tileBits }: Cel, layer: Layer, frame: Frame): Paint {
    return tileBits ? this.paintOfTiles(pixels, tileBits, layer, frame) : this.paintOf(pixels, layer, frame);
  }

  private paintOfTiles(grid: Pixels, bits: TileBits, layer: Layer, frame: Frame): Paint {
    const { file } = this;
    const tileset = file.tilesets.get(layer.tileset);
    if (!tileset) throw file.damaged(`the layer ${quoted(layer.name)} has no tileset`);
    if (!tileset.pixels)
      throw new FileError(file.name, "tilesets in other files are not supported. Export a JSON sheet");
    const sheet = this.paintOf(tileset.pixels, layer, frame);
    const [width, height] = [sheet.width, tileset.tileHeight];
    const tiles = this.bytesOf(grid, bits.bytes);
    function at(x: number, y: number): number {
      const from = (Math.floor(y / height) * grid.width + Math.floor(x / width)) * bits.bytes;
      let tile = 0;
      for (let byte = 0; byte < bits.bytes; byte++) tile |= tiles[from + byte] << (8 * byte);
      const across = tile & bits.flipX ? width - 1 - (x % width) : x % width;
      const down = tile & bits.flipY ? height - 1 - (y % height) : y % height;
      const isSwapped = (tile & bits.flipDiagonal) !== 0;
      const [u, v] = isSwapped ? [down, across] : [across, down];
      const top = ((tile & bits.number) >>> 0) * height;
      // Early versions marked an empty cell with the greatest number.
      return u < width && v < height && top < sheet.height ? sheet.at(u, top + v) : 0;
    }
    return { width: grid.width * width, height: grid.height * height, at };
  }
}

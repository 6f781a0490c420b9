// JPEG, to the same pixels as libjpeg. Its builds on npm read no CMYK, and the decoders in JavaScript give other pixels.

import { ByteReader } from "../../../base/byte-reader.ts";
import { FileError } from "../../../base/errors.ts";
import { orientImage } from "../orientation.ts";
import { blankImage, type RgbaImage } from "../rgba-image.ts";
import { unsupportedImage } from "../unsupported.ts";
import { HuffmanTables, ScanBits } from "./huffman.ts";
import { Plane } from "./plane.ts";
import { Scan } from "./scan.ts";
import { type JpegHeader, Marker, nextSegment, readJpegHeader } from "./segments.ts";

/** Encoders write about ten. A few bytes make a scan, and each costs a pass over the image. */
const MAX_SCANS = 100;
const HALF = 1 << 15;

function readQuantisers(body: Uint8Array, tables: Map<number, Int32Array>): void {
  for (const fields = new ByteReader(body); fields.left > 0; ) {
    const key = fields.u8();
    tables.set(
      key & 15,
      Int32Array.from({ length: 64 }, () => (key >> 4 ? fields.u16() : fields.u8())),
    );
  }
}

function readScans(bytes: Uint8Array, name: string, { isProgressive }: JpegHeader, planes: readonly Plane[]): void {
  const quantisers = new Map<number, Int32Array>();
  const settings = { isProgressive, planes, quantisers, huffman: new HuffmanTables(), restartInterval: 0 };
  // Whatever follows a whole image does not matter, not even whether its end is marked.
  for (let [at, scans] = [2, 0]; planes.some(({ finished }) => finished.includes(0)); ) {
    const segment = nextSegment(bytes, at);
    if (!segment) throw new FileError(name, "the JPEG is truncated");
    const { marker, body } = segment;
    at = segment.end;
    if (marker === Marker.imageEnd) break;
    if (marker === Marker.quantisationTables) readQuantisers(body, quantisers);
    if (marker === Marker.huffmanTables) settings.huffman.read(body);
    if (marker === Marker.restartInterval) settings.restartInterval = new ByteReader(body).u16();
    if (marker !== Marker.scan) continue;
    if (++scans > MAX_SCANS) throw new FileError(name, `the JPEG has more than the limit of ${MAX_SCANS} scans`);
    const bits = new ScanBits(bytes, at);
    new Scan(body, bits, settings).read();
    at = bits.at;
  }
  if (planes.some((plane) => !plane.quantisers)) throw new RangeError("a component has no scan");
}

/** Inks are stored as Photoshop stores them, with 255 for none. */
function toRgba({ width, height, isYcc }: JpegHeader, planes: readonly Plane[]): RgbaImage {
  const image = blankImage(width, height);
  const pixels = new Uint8ClampedArray(image.data.buffer);
  const rows = planes.map(() => new Uint8Array(width));
  const [first, second = first, third = first] = rows;
  const black = rows.at(3);
  const converts = isYcc && planes.length > 1;
  for (let y = 0; y < height; y++) {
    for (const [index, plane] of planes.entries()) plane.fullRow(y, rows[index]);
    for (let x = 0, at = y * width * 4; x < width; x++, at += 4) {
      const blue = second[x] - 128;
      const red = third[x] - 128;
      pixels[at] = converts ? first[x] + ((91881 * red + HALF) >> 16) : first[x];
      pixels[at + 1] = converts ? first[x] + ((HALF - 22554 * blue - 46802 * red) >> 16) : second[x];
      pixels[at + 2] = converts ? first[x] + ((116130 * blue + HALF) >> 16) : third[x];
      pixels[at + 3] = 255;
      if (!black) continue;
      for (let ink = at; ink < at + 3; ink++)
        pixels[ink] = ((isYcc ? 255 - pixels[ink] : pixels[ink]) * black[x]) / 255;
    }
  }
  return image;
}

/** Turned upright, as its EXIF data says. */
export function decodeJpeg(bytes: Uint8Array, name: string): RgbaImage {
  const header = readJpegHeader(bytes, name);
  const planes = header.components.map((component) => new Plane(component, header));
  if (planes.some(({ scaleX, scaleY }) => scaleX % 1 !== 0 || scaleY % 1 !== 0)) {
    throw unsupportedImage(name, "Fractionally subsampled JPEG");
  }
  readScans(bytes, name, header, planes);
  for (const plane of header.isProgressive ? planes : []) {
    for (let row = 0; row < plane.rows; row++) {
      for (let column = 0; column < plane.columns; column++) plane.finishBlock(column, row);
    }
  }
  const image = toRgba(header, planes);
  return header.orientation ? orientImage(image, header.orientation) : image;
}

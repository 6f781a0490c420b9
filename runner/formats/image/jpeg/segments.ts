// The parts of a JPEG file, and what those before the first scan say. Damaged data throws a RangeError.

import { ByteReader } from "../../../base/byte-reader.ts";
import { hasSignature } from "../../../base/text.ts";
import { exifOrientation, type Orientation } from "../orientation.ts";
import type { ImageSize } from "../rgba-image.ts";
import { unsupportedImage } from "../unsupported.ts";

export enum Marker {
  huffmanTables = 0xc4,
  firstRestart = 0xd0,
  imageEnd = 0xd9,
  scan = 0xda,
  quantisationTables = 0xdb,
  restartInterval = 0xdd,
  jfif = 0xe0,
  exif = 0xe1,
  adobe = 0xee,
}

export interface Segment {
  readonly marker: number;
  readonly body: Uint8Array;
  readonly end: number;
}

export interface Component {
  readonly id: number;
  /** How many of its blocks lie across and down one unit of the image. */
  readonly across: number;
  readonly down: number;
  readonly quantisation: number;
}

export interface JpegHeader extends ImageSize {
  readonly isProgressive: boolean;
  readonly components: readonly Component[];
  /** Whether the first three components are brightness and two of colour, rather than RGB or CMY. */
  readonly isYcc: boolean;
  readonly orientation?: Orientation;
}

const PROGRESSIVE = 0xc2;
const ADOBE_TRANSFORM_AT = 11;

/** Where the code of the next marker is, or the file's length. What lies before it is skipped, as libjpeg does. */
export function findMarker(bytes: Uint8Array, from: number): number {
  let at = from + 1;
  while (at < bytes.length && (bytes[at - 1] !== 0xff || bytes[at] === 0 || bytes[at] === 0xff)) at++;
  return Math.min(at, bytes.length);
}

/** Undefined at the file's end. */
export function nextSegment(bytes: Uint8Array, from: number): Segment | undefined {
  const at = findMarker(bytes, from) + 1;
  if (at > bytes.length) return undefined;
  const marker = bytes[at - 1];
  const isBare = marker === 1 || (marker >= Marker.firstRestart && marker <= Marker.imageEnd);
  const end = isBare ? at : at + Math.max(bytes[at] * 256 + bytes[at + 1], 2);
  if (!(end <= bytes.length)) throw new RangeError("a segment ends early");
  return { marker, body: bytes.subarray(at + 2, end), end };
}

/** Of the markers from C0 to CF, all but three start a frame. */
export function startsFrame(marker: number): boolean {
  return marker >> 4 === 0xc && ![Marker.huffmanTables, 0xc8, 0xcc].includes(marker);
}

function readFrame({ marker, body }: Segment, name: string): Omit<JpegHeader, "isYcc"> {
  if (marker > PROGRESSIVE) {
    const coding = marker & 8 ? "Arithmetic-coded" : marker & 4 ? "Hierarchical" : "Lossless";
    throw unsupportedImage(name, `${coding} JPEG`);
  }
  const fields = new ByteReader(body);
  const [bits, height, width, count] = [fields.u8(), fields.u16(), fields.u16(), fields.u8()];
  if (bits !== 8) throw unsupportedImage(name, `${bits}-bit JPEG`);
  if (![1, 3, 4].includes(count)) throw unsupportedImage(name, `${count}-channel JPEG`);
  if (height === 0 && width > 0) throw unsupportedImage(name, "Unsized (DNL) JPEG");
  const components = Array.from({ length: count }, () => {
    const [id, sampling, quantisation] = fields.take(3);
    const [across, down] = [sampling >> 4, sampling & 15];
    if (Math.min(across, down) < 1 || Math.max(across, down) > 4) throw new RangeError("a component has no size");
    return { id, across, down, quantisation };
  });
  return { width, height, components, isProgressive: marker === PROGRESSIVE };
}

/** By libjpeg's rules: a JFIF segment counts first, then Adobe's, then what the components are called. */
function isYcc(components: readonly Component[], hasJfif: boolean, adobeTransform: number | undefined): boolean {
  if (components.length === 4) return Boolean(adobeTransform);
  if (hasJfif || adobeTransform !== undefined) return hasJfif || adobeTransform !== 0;
  return String.fromCharCode(...components.map(({ id }) => id)) !== "RGB";
}

export function readJpegHeader(bytes: Uint8Array, name: string): JpegHeader {
  let frame: Omit<JpegHeader, "isYcc"> | undefined;
  let orientation: Orientation | undefined;
  let adobeTransform: number | undefined;
  let hasJfif = false;
  for (let segment = nextSegment(bytes, 2); segment; segment = nextSegment(bytes, segment.end)) {
    const { marker, body } = segment;
    if (marker === Marker.scan) break;
    if (marker === 0xf7) throw unsupportedImage(name, "JPEG-LS");
    if (startsFrame(marker)) frame ??= readFrame(segment, name);
    if (marker === Marker.exif) orientation ??= exifOrientation(body);
    if (marker === Marker.jfif) hasJfif ||= hasSignature(body, "JFIF\0");
    if (marker === Marker.adobe && hasSignature(body, "Adobe")) adobeTransform = body[ADOBE_TRANSFORM_AT];
  }
  if (!frame) throw new RangeError("it has no frame");
  return { ...frame, orientation, isYcc: isYcc(frame.components, hasJfif, adobeTransform) };
}

/** The size once it is upright. */
export function jpegSize(bytes: Uint8Array, name: string): ImageSize {
  const { width, height, orientation } = readJpegHeader(bytes, name);
  return orientation?.transposes ? { width: height, height: width } : { width, height };
}

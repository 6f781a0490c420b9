import { FileError } from "../../base/errors.ts";

const SIGNATURES: readonly (readonly [format: string, signature: RegExp])[] = [
  ["TIFF", /^(II[*+]\0|MM\0[*+])/],
  ["AVIF", /^.{4}ftypavi/s],
  ["HEIC", /^.{4}ftyp(he[iv]|m[is]f1)/s],
  ["JPEG XL", /^(\xff\n|.{4}JXL )/s],
  ["JPEG 2000", /^(\xffO\xffQ|.{4}jP {2})/s],
  ["JPEG XR", /^II\xbc/],
  ["Photoshop", /^8BPS/],
  ["GIMP", /^gimp xcf/],
  ["Paint.NET", /^PDN3/],
  ["Krita and OpenRaster", /^PK.{28}mimetype(application\/x-krita|image\/openraster)/s],
  ["DDS", /^DDS /],
  ["KTX", /^\xabKTX/],
  ["QOI", /^qoif/],
  ["ICO", /^\0\0\p{Cc}\0[^\0]\0/u],
  ["ICNS", /^icns/],
  ["OpenEXR", /^v\/1\p{Cc}/u],
  ["Radiance HDR", /^#\?(RADIANCE|RGBE)/],
  ["Netpbm", /^P[1-7]\s/],
  ["PCX", /^\n\p{Cc}{3}/u],
  ["Amiga IFF", /^FORM.{4}(ILBM|PBM )/s],
  ["XPM", /^\/\* XPM/],
  ["PDF", /^%PDF/],
  ["SVG", /^(\xef\xbb\xbf)?\s*<(svg|\?xml|!DOCTYPE svg)/],
];
const SIGNATURE_BYTES = 64;

/** Names a kind of image that we do not read, and how to make it readable. */
export function unsupportedImage(name: string, kind: string): FileError {
  return new FileError(name, `${kind} images are not supported. Convert it to PNG, as with "magick input output.png"`);
}

/** The error for a file of no format that we read. */
export function unknownImage(bytes: Uint8Array, name: string): FileError {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const format = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  if (format) return unsupportedImage(name, format);
  return new FileError(name, start ? "this is not a PNG, JPEG, BMP, TGA, GIF or WebP image" : "the file is empty");
}

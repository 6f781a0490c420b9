import { isSource, JSON_FILE } from "../../runner/formats/cart/cart-paths.ts";
import { startOf } from "../../runner/formats/documents/start.ts";
import { isSpriteFile } from "../../runner/formats/sprites/kinds.ts";

/** The first match counts. Some formats that carts cannot use are here, for their tools to say how to convert them. */
const KINDS = [
  { kind: "test", icon: "beaker", pattern: /\.(test|spec)\.[jt]s$|\.smreplay$/i },
  { kind: "script", icon: "file-code", pattern: /\.[cm]?[jt]s$/i },
  { kind: "map", icon: "map", pattern: /\.(tm[xj]|ldtk)$/i },
  // Here .tsx is always Tiled's. Carts have no JSX.
  { kind: "tileset", icon: "table", pattern: /\.ts[xj]$/i },
  { kind: "aseprite", icon: "layers", pattern: /\.(ase|aseprite)$/i },
  { kind: "json", icon: "json", pattern: JSON_FILE },
  {
    kind: "image",
    icon: "file-media",
    pattern: /\.(png|jpe?g|jfif|bmp|tga|gif|webp|tiff?|avif|hei[cf]|jxl|psd|xcf|dds|qoi|ico|pcx)$/i,
  },
  { kind: "sound", icon: "unmute", pattern: /\.(wav|og[ga]|opus|mp[23]|m4a|aac|flac|aiff?|wma|caf|xm|s3m)$/i },
  { kind: "song", icon: "music", pattern: /\.song$/i },
  { kind: "midi", icon: "piano", pattern: /\.(midi?|kar|rmi)$/i },
  { kind: "font", icon: "text-size", pattern: /\.(tt[fc]|ot[fcb]|woff2?)$/i },
  { kind: "anm", icon: "layers", pattern: /\.anm$/i },
  { kind: "pack", icon: "package", pattern: /\.dtp$/i },
  { kind: "zip", icon: "file-zip", pattern: /\.zip$/i },
] as const;
const SNIFFED_BYTES = 4096;

export function kindOf(path: string): (typeof KINDS)[number]["kind"] | undefined {
  return KINDS.find(({ pattern }) => pattern.test(path))?.kind;
}

export function iconOf(path: string): string {
  return KINDS.find(({ pattern }) => pattern.test(path))?.icon ?? "file";
}

/** Tiled's maps are often saved as .json or .xml. Its JSON has the type near the end. */
export function isTiledMap(path: string, bytes: Uint8Array): boolean {
  if (!/\.(json|xml)$/i.test(path)) return /\.tm[xj]$/i.test(path);
  const ends = startOf(bytes) + startOf(bytes.subarray(-SNIFFED_BYTES));
  return /<map\s|"type"\s*:\s*"map"/.test(ends) && /tilewidth/.test(ends);
}

/** Whether a file that is text also has a tool that shows it. */
export function hasPreview(path: string, bytes: Uint8Array): boolean {
  const kind = kindOf(path);
  if (kind === "map" || kind === "tileset" || kind === "song" || isTiledMap(path, bytes)) return true;
  return /\.(json|fnt|xml|txt)$/i.test(path) && isSpriteFile(bytes);
}

/** Whether a file is edited as text: known by its name where it can be, else by its first bytes. */
export function isText(path: string, bytes: Uint8Array): boolean {
  if (isSource(path) || /\.(txt|md|meta|ini|csv|tsv|tmx|tsx|tx|song)$/i.test(path)) return true;
  if (kindOf(path)) return false;
  return !bytes.subarray(0, SNIFFED_BYTES).some((byte) => byte < 9);
}

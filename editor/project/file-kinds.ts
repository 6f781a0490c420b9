import { isScript } from "../../runner/formats/cart-paths.ts";

const ICONS: readonly (readonly [RegExp, string])[] = [
  [/\.(test|spec)\.[jt]s$|\.smreplay$/i, "beaker"],
  [/\.[cm]?[jt]s$/i, "file-code"],
  [/\.json$/i, "json"],
  [/\.(png|jpe?g|bmp|gif|webp)$/i, "file-media"],
  [/\.(wav|ogg|midi?)$/i, "music"],
  [/\.(ttf|ttc|otf|woff)$/i, "text-size"],
  [/\.anm$/i, "layers"],
  [/\.(dtp|zip)$/i, "package"],
];
const SNIFFED_BYTES = 4096;

export function iconOf(path: string): string {
  return ICONS.find(([pattern]) => pattern.test(path))?.[1] ?? "file";
}

/** Whether a file is edited as text: known by its name where it can be, else by its first bytes. */
export function isText(path: string, bytes: Uint8Array): boolean {
  if (isScript(path) || /\.(json|txt|md|meta|ini|csv|tsv)$/i.test(path)) return true;
  if (iconOf(path) !== "file") return false;
  return !bytes.subarray(0, SNIFFED_BYTES).some((byte) => byte < 9);
}

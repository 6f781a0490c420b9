// An export as a folder for a static host, which browsers can install and keep.

import { zipSync } from "fflate";
import { FileError } from "../../base/errors.ts";
import { hashFiles, hashTexts } from "../../base/hash.ts";
import { plainText } from "../../base/plain-text.ts";
import { encodeText } from "../../base/text.ts";
import { isZip, listZip } from "../archive/zip.ts";
import type { RgbaImage } from "../image/rgba-image.ts";
import { OFFLINE_WORKER, offlineWorker } from "./offline.ts";
import { iconOf } from "./pictures.ts";

const PAGE = "index.html";
const WEB_MANIFEST = "manifest.json";
/** Browsers ask for both before they offer to install. */
const ICON_SIDES = [192, 512];
const BACKGROUND = "#0b0c10";

function iconPath(side: number): string {
  return `icon-${side}.png`;
}

/** For the head of an app's page. */
export const APP_LINKS: string = [
  `<link rel="manifest" href="${WEB_MANIFEST}">`,
  `<link rel="icon" href="${iconPath(ICON_SIDES[0])}">`,
  `<link rel="apple-touch-icon" href="${iconPath(ICON_SIDES[1])}">`,
].join("");

export interface AppParts {
  readonly title: string;
  /** An exported page that was made with `isApp`. */
  readonly page: string;
  readonly icon: RgbaImage;
  readonly offlineTemplate: string;
}

function webManifest(title: string): string {
  const name = plainText(title);
  const icons = ICON_SIDES.map((side) => ({ src: iconPath(side), sizes: `${side}x${side}`, type: "image/png" }));
  const colours = { background_color: BACKGROUND, theme_color: BACKGROUND };
  // Not every host answers for a bare folder.
  const fields = { name, short_name: name, start_url: PAGE, scope: "./", display: "standalone", ...colours, icons };
  return JSON.stringify(fields, null, 2);
}

/** A zip of the folder. Its files are dated now, since many servers go by the date to tell whether one has changed. */
export function exportedApp({ title, page, icon, offlineTemplate }: AppParts): Uint8Array {
  const files = new Map<string, Uint8Array>([
    [PAGE, encodeText(page)],
    [WEB_MANIFEST, encodeText(webManifest(title))],
    ...ICON_SIDES.map((side) => [iconPath(side), iconOf(icon, side)] as const),
  ]);
  const version = hashTexts([offlineTemplate, hashFiles(files, () => true)]);
  files.set(OFFLINE_WORKER, encodeText(offlineWorker(offlineTemplate, { version, paths: [...files.keys()] })));
  return zipSync(Object.fromEntries(files));
}

export function isExportedApp(bytes: Uint8Array): boolean {
  try {
    const paths = isZip(bytes) ? listZip(bytes, "").map(({ path }) => path) : [];
    return paths.join() === [PAGE, WEB_MANIFEST, ...ICON_SIDES.map(iconPath), OFFLINE_WORKER].join();
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}

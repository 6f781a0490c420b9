import { encodeBase64 } from "../../base/base64.ts";
import { ConsoleError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { plainText } from "../../base/plain-text.ts";
import { writePack } from "../archive/dtp.ts";
import { APP_LINKS } from "../export/app.ts";
import { iconOf } from "../export/pictures.ts";
import type { RgbaImage } from "../image/rgba-image.ts";
import type { Cart, Program } from "./cart.ts";
import { featurePaths } from "./feature-paths.ts";
import { FEATURES } from "./feature-table.ts";
import { exportedFeatures } from "./needed-features.ts";
import type { ExportTools } from "./player-settings.ts";
import { socketAddressOf } from "./relay-address.ts";

/** In the site: an exported page that lacks only its cart and that cart's features. */
export const EXPORT_TEMPLATE = "play/export-template.txt";
/** The same with online play, for a page that has a relay. */
export const ONLINE_EXPORT_TEMPLATE = "play/export-online-template.txt";

const TAB_ICON_SIDE = 64;
/** The end of the page's policy. An app may also load its manifest, its icons and its service worker. */
const PAGE_SOURCES = "worker-src blob:; img-src data: blob:";
const APP_SOURCES = "worker-src blob: 'self'; img-src data: blob: 'self'; manifest-src 'self'";

export interface PageOptions {
  readonly tools?: ExportTools;
  /** For the browser's tab. */
  readonly icon?: RgbaImage;
  /** Whether the page is for `exportedApp`. */
  readonly isApp?: boolean;
  /** As `readRelayAddress` gives it. The page may reach this and nothing else, and needs ONLINE_EXPORT_TEMPLATE. */
  readonly relay?: string;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** For the text of an element; not for an attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>]/g, (character) => ENTITIES[character]);
}

/** Replaces each {{name}} that has a value, in one pass, so that no value is ever read as a template. */
export function fillTemplate(template: string, values: Readonly<Record<string, string>>): string {
  const missing = Object.keys(values).find((name) => !template.includes(`{{${name}}}`));
  if (missing) throw new ConsoleError(`The template for exports is damaged: it has no place for the ${missing}`);
  return template.replace(/\{\{(\w+)\}\}/g, (place, name: string) =>
    Object.hasOwn(values, name) ? values[name] : place,
  );
}

/** One HTML file that plays `pack`, a .dtp with compiled code. `featureFiles` are what `readExportedFeatures` gives. */
export function exportedPage(
  template: string,
  title: string,
  pack: Uint8Array,
  featureFiles: FileMap = new Map(),
  { tools = [], icon, isApp, relay }: PageOptions = {},
): string {
  const iconAddress = icon && !isApp ? `data:image/png;base64,${encodeBase64(iconOf(icon, TAB_ICON_SIDE))}` : "data:,";
  const notices = FEATURES.flatMap((feature) => featureFiles.get(featurePaths(feature).notices) ?? []);
  const parts = new Map([...featureFiles].filter(([, bytes]) => !notices.includes(bytes)));
  const links = isApp ? APP_LINKS : `<link rel="icon" href="${iconAddress}">`;
  return fillTemplate(template, {
    title: escapeHtml(plainText(title)),
    sources: (isApp ? APP_SOURCES : PAGE_SOURCES) + (relay ? `; connect-src ${socketAddressOf(relay)}` : ""),
    links: relay ? `${links}<meta id="relay" name="relay" content="${relay}">` : links,
    tools: JSON.stringify(tools).replaceAll('"', "&quot;"),
    cart: encodeBase64(pack),
    features: encodeBase64(writePack(parts, { gzip: true })),
    featureNotices: escapeHtml(notices.map((bytes) => `\n${new TextDecoder().decode(bytes)}\n`).join("")),
  });
}

/** The files of the features that a page with this cart must carry. `read` takes a path in the firmware's folder. */
export async function readExportedFeatures(
  { files, manifest }: Cart,
  { code }: Program,
  read: (path: string) => Promise<Uint8Array>,
): Promise<FileMap> {
  const paths = exportedFeatures({ files, code, listed: manifest.features })
    .map(featurePaths)
    .flatMap(({ script, module, files, notices }) => [script, module, notices, ...files.map(([, path]) => path)])
    .filter((path) => path !== undefined);
  return new Map(await Promise.all(paths.map(async (path) => [path, await read(path)] as const)));
}

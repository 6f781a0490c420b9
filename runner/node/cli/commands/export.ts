import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { encodeText } from "../../../base/text.ts";
import { packCart, withoutTests } from "../../../formats/cart/cart.ts";
import {
  EXPORT_TEMPLATE,
  exportedPage,
  ONLINE_EXPORT_TEMPLATE,
  readExportedFeatures,
} from "../../../formats/cart/exported-page.ts";
import { relayOf } from "../../../formats/cart/relay-address.ts";
import { exportedApp } from "../../../formats/export/app.ts";
import { OFFLINE_TEMPLATE } from "../../../formats/export/offline.ts";
import { ICON_PATH, ownPicture } from "../../../formats/export/pictures.ts";
import { readCart } from "../../cart-source/read-cart.ts";
import { asFileError } from "../../disk/file-errors.ts";
import { writeFileSafely } from "../../disk/write-file.ts";
import { readFirmware } from "../../features.ts";
import { packagePath } from "../../installation.ts";
import { thumbnailOf } from "../../thumbnail.ts";
import { outputStem, relayAddress } from "../arguments.ts";
import { compileToShip } from "../compile-to-ship.ts";
import { checkOutputs } from "../outputs.ts";
import { printLine, printWarning, UsageError } from "../terminal.ts";

interface ExportFlags {
  file?: string;
  tools?: true;
  relay?: string;
}

function readTemplate(name: string): Promise<string> {
  const path = packagePath("dist/site", name);
  return readFile(path, "utf8").catch((error: unknown) => Promise.reject(asFileError(error, path)));
}

async function exportBytes(source: string, file: string, flags: ExportFlags): Promise<Uint8Array> {
  const cart = withoutTests(await readCart(source, { without: file }));
  for (const message of cart.warnings ?? []) printWarning(message);
  // The page carries its sources, so it must not run compiled code from a pack, which may not match them.
  const program = await compileToShip(cart);
  const features = await readExportedFeatures(cart, program, readFirmware);
  const { title, exportTools } = cart.manifest;
  const icon = ownPicture(cart.files, ICON_PATH, printWarning);
  const isApp = /\.zip$/i.test(file);
  const relay = flags.relay ?? relayOf(cart, printWarning);
  const options = { isApp, icon, relay, tools: flags.tools ?? exportTools };
  const template = await readTemplate(relay ? ONLINE_EXPORT_TEMPLATE : EXPORT_TEMPLATE);
  const page = exportedPage(template, title, packCart(cart, program), features, options);
  if (!isApp) return encodeText(page);
  return exportedApp({
    title,
    page,
    icon: icon ?? (await thumbnailOf(cart, program, printWarning)),
    offlineTemplate: await readTemplate(OFFLINE_TEMPLATE),
  });
}

async function exportCart(source: string, flags: ExportFlags): Promise<void> {
  const { file = `${outputStem(source)}.html` } = flags;
  if (!/\.(html?|zip)$/i.test(file)) {
    throw new UsageError(`${file} is not a name for an export. Use -f game.html for a page, or -f game.zip for an app`);
  }
  checkOutputs([{ flag: "-f", path: file }], [source]);
  const bytes = await exportBytes(source, file, flags);
  await writeFileSafely(file, bytes);
  printLine(`Wrote ${file} (${bytes.length} bytes)`);
}

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("make one HTML file that plays a cart anywhere, or a zip of a web app that installs and works offline")
    .argument("<cart>", "a folder, a .dtp, a .zip, or a .ts entry file")
    .option("-f, --file <game.html>", "where to write, a .html or a .zip (default: <cart>.html)")
    .option("--tools", "show the whole player: rewind, step, saved states, capture and remixing")
    .option("--relay <address>", 'offer online play through this relay (default: "relay" in cart.json)', relayAddress)
    .action(exportCart);
}

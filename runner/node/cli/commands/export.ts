import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { encodeText } from "../../../base/text.ts";
import { packCart, withoutTests } from "../../../formats/cart/cart.ts";
import { EXPORT_TEMPLATE, exportedPage, readExportedFeatures } from "../../../formats/cart/exported-page.ts";
import { readCart } from "../../cart-source/read-cart.ts";
import { asFileError } from "../../disk/file-errors.ts";
import { writeFileSafely } from "../../disk/write-file.ts";
import { readFirmware } from "../../features.ts";
import { packagePath } from "../../installation.ts";
import { outputStem } from "../arguments.ts";
import { compileToShip } from "../compile-to-ship.ts";
import { printLine, printWarning, UsageError } from "../terminal.ts";

function readTemplate(): Promise<string> {
  const path = packagePath("dist/site", EXPORT_TEMPLATE);
  return readFile(path, "utf8").catch((error: unknown) => Promise.reject(asFileError(error, path)));
}

async function exportCart(source: string, { file = `${outputStem(source)}.html` }: { file?: string }): Promise<void> {
  if (!/\.html?$/i.test(file)) {
    throw new UsageError(`${file} is not a name that a browser opens as a page. Choose another, such as -f game.html`);
  }
  const cart = withoutTests(await readCart(source, { without: file }));
  for (const message of cart.warnings ?? []) printWarning(message);
  // The page offers its sources to remix, so it must not run compiled code from a pack, which may not match them.
  const program = await compileToShip(cart);
  const features = await readExportedFeatures(cart, program, readFirmware);
  const page = encodeText(exportedPage(await readTemplate(), cart.manifest.title, packCart(cart, program), features));
  await writeFileSafely(file, page);
  printLine(`Wrote ${file} (${page.length} bytes)`);
}

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("make one HTML file that plays a cart anywhere, with no network")
    .argument("<cart>", "a folder, a .dtp, a .zip, or a .ts entry file")
    .option("-f, --file <game.html>", "where to write (default: <cart>.html)")
    .action(exportCart);
}

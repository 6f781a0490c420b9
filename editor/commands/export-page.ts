import { cartFromFiles, openCart, withoutTests } from "../../runner/formats/cart/cart.ts";
import { EXPORT_TEMPLATE, exportedPage, readExportedFeatures } from "../../runner/formats/cart/exported-page.ts";
import { download } from "../../runner/web/download.ts";
import { fetchOk } from "../../runner/web/fetch.ts";
import type { Parts } from "../parts.ts";
import { fetchFirmware, SITE } from "../site.ts";
import { notify } from "../ui/notices.ts";
import { fileStem } from "./download.ts";

export async function exportPage(parts: Parts<"workspace" | "game">): Promise<void> {
  const { name, project } = parts.workspace;
  const fileName = `${fileStem(parts)}.html`;
  const cart = withoutTests(cartFromFiles(project.files, name));
  const [pack, template] = await Promise.all([
    parts.game.player.pack(cart.files, name),
    fetchOk(new URL(EXPORT_TEMPLATE, SITE)).then((response) => response.text()),
  ]);
  const { program } = openCart(pack, name);
  const features = program && (await readExportedFeatures(cart, program, fetchFirmware));
  download(fileName, exportedPage(template, cart.manifest.title, pack, features), "text/html");
  notify("info", `${fileName} is the whole game. It plays from a disk or any web host, with no network.`);
}

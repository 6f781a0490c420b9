import { cartFromFiles, withoutTests } from "../../runner/formats/cart/cart.ts";
import { EXPORT_TEMPLATE, exportedPage } from "../../runner/formats/cart/exported-page.ts";
import { download } from "../../runner/web/download.ts";
import { fetchOk } from "../../runner/web/fetch.ts";
import type { Parts } from "../parts.ts";
import { SITE } from "../site.ts";
import { notify } from "../ui/notices.ts";
import { fileStem } from "./download.ts";

export async function exportPage(parts: Parts<"workspace" | "game">): Promise<void> {
  const { name, project } = parts.workspace;
  const fileName = `${fileStem(parts)}.html`;
  const { files, manifest } = withoutTests(cartFromFiles(project.files, name));
  const [pack, template] = await Promise.all([
    parts.game.player.pack(files, name),
    fetchOk(new URL(EXPORT_TEMPLATE, SITE)).then((response) => response.text()),
  ]);
  download(fileName, exportedPage(template, manifest.title, pack), "text/html");
  notify("info", `${fileName} is the whole game. It plays from a disk or any web host, with no network.`);
}

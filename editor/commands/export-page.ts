import { cartFromFiles, withoutTests } from "../../runner/formats/cart/cart.ts";
import { EXPORT_TEMPLATE, exportedPage } from "../../runner/formats/cart/exported-page.ts";
import { download, fetchOk } from "../../runner/player/index.ts";
import { SITE } from "../site.ts";
import { notify } from "../ui/notices.ts";
import type { Workbench } from "../workbench.ts";
import { fileStem } from "./download.ts";

export async function exportPage(workbench: Workbench): Promise<void> {
  const { name, project } = workbench.workspace;
  const fileName = `${fileStem(workbench)}.html`;
  const { files, manifest } = withoutTests(cartFromFiles(project.files, name));
  const [pack, template] = await Promise.all([
    workbench.game.player.pack(files, name),
    fetchOk(new URL(EXPORT_TEMPLATE, SITE)).then((response) => response.text()),
  ]);
  download(fileName, exportedPage(template, manifest.title, pack), "text/html");
  notify("info", `${fileName} is the whole game. It plays from a disk or any web host, with no network.`);
}

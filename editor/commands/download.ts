import { zipSync } from "fflate";
import { messageOf } from "../../runner/base/errors.ts";
import { cartFromFiles, packCart } from "../../runner/formats/cart/cart.ts";
import { download, fileNameOf } from "../../runner/player/index.ts";
import { notify } from "../ui/notices.ts";
import type { Workbench } from "../workbench.ts";

/** A name for a download of the project, without an extension. */
export function fileStem({ workspace }: Workbench): string {
  return fileNameOf(workspace.name.toLowerCase(), "");
}

/** Whatever state the files are in, the user gets them: this is the way out when nothing can be saved. */
export async function downloadCart(workbench: Workbench): Promise<void> {
  const { name, project } = workbench.workspace;
  const [{ files }, stem] = [project, fileStem(workbench)];
  try {
    download(`${stem}.dtp`, await workbench.game.player.pack(files, name));
  } catch (compileError) {
    try {
      download(`${stem}.dtp`, packCart(cartFromFiles(files, name)));
      notify("warning", `The .dtp holds your files, but will not play as it is: ${messageOf(compileError)}`);
    } catch (packError) {
      download(`${stem}.zip`, zipSync(Object.fromEntries(files)));
      notify("warning", `Your files were downloaded as a .zip, as they do not make a cart: ${messageOf(packError)}`);
    }
  }
}

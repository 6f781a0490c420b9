import { zipSync } from "fflate";
import { messageOf } from "../../runner/base/errors.ts";
import { cartFromFiles, packCart } from "../../runner/formats/cart/cart.ts";
import { download, fileNameOf } from "../../runner/web/download.ts";
import type { Parts } from "../parts.ts";
import { notify } from "../ui/notices.ts";

/** A name for a download of the project, without an extension. */
export function fileStem({ workspace }: Parts<"workspace">): string {
  return fileNameOf(workspace.name.toLowerCase(), "");
}

/** Whatever state the files are in, the user gets them: this is the fallback when saving fails. */
export async function downloadCart(parts: Parts<"workspace" | "game">): Promise<void> {
  const { name, project } = parts.workspace;
  const [{ files }, stem] = [project, fileStem(parts)];
  try {
    download(`${stem}.dtp`, await parts.game.player.pack(files, name));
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

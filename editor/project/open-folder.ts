import { ConsoleError, FileError } from "../../runner/base/errors.ts";
import { isScript } from "../../runner/formats/cart/cart-paths.ts";
import { NO_FILE } from "../../runner/site/revision.ts";
import type { Parts } from "../parts.ts";
import { FolderStore } from "../storage/folder-store.ts";
import { canPickFolders, pickFolder, rememberFolder } from "../storage/picked-folders.ts";
import { confirmAction } from "../ui/dialog.ts";

const CANNOT_PICK =
  "This browser does not let a page work on a folder. Chrome and Edge do, over HTTPS. " +
  "In any browser, smelt edit <folder> does the same.";

/** Opens a cart's folder, or puts the open project into an empty one and goes on there. */
export async function chooseFolder({ workspace }: Parts<"workspace">): Promise<void> {
  if (!canPickFolders()) throw new ConsoleError(CANNOT_PICK);
  const folder = await pickFolder();
  if (!folder) return;
  const { name } = folder.handle;
  const store = new FolderStore(folder.id, folder.handle);
  const paths = [...(await store.list()).keys()];
  if (paths.length === 0) {
    const question = `${name} is empty. Put a copy of “${workspace.name}” there, and go on working in the folder?`;
    if (!(await confirmAction("Work in a folder", question, "Copy it there"))) return;
    await store.write([...workspace.project.files].map(([path, bytes]) => ({ path, bytes, over: NO_FILE })));
  } else if (!paths.some((path) => path === "cart.json" || (isScript(path) && !path.includes("/")))) {
    throw new FileError(name, "it has no main.ts or cart.json. Choose a cart's folder, or an empty one");
  }
  await rememberFolder(folder);
  await workspace.openPicked(folder);
}

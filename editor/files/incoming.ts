import { ConsoleError } from "../../runner/base/errors.ts";
import { type FileMap, normalisePath } from "../../runner/base/paths.ts";
import { isPack } from "../../runner/formats/archive/dtp.ts";
import { isZip } from "../../runner/formats/archive/zip.ts";
import { type Cart, cartFromFiles, NotACartError, openCart } from "../../runner/formats/cart/cart.ts";
import { isClutter } from "../../runner/formats/cart/cart-paths.ts";
import { isReplay } from "../../runner/formats/replay/replay.ts";
import { isBackup } from "../../runner/formats/storage/backup.ts";
import { el } from "../../runner/web/dom.ts";
import { pickCart, readChosenFiles, readDroppedFiles } from "../../runner/web/dropped-files.ts";
import type { Parts } from "../parts.ts";
import { restoreBackup } from "../project/backup-commands.ts";
import { confirmAction } from "../ui/dialog.ts";
import { attempt, notify } from "../ui/notices.ts";
import { folderAt } from "./file-tree.ts";

/** The cart that files amount to: one pack or zip, or one folder with an entry. Undefined for loose files. */
function cartAmong(files: FileMap): Cart | undefined {
  const { name, source } = pickCart(files);
  if (source instanceof Uint8Array) {
    const isArchive = /\.(dtp|zip)$/i.test(name) || isPack(source) || isZip(source);
    return isArchive && !/\.anm$/i.test(name) ? openCart(source, name) : undefined;
  }
  const isFolder = [...files.keys()].every((path) => path.startsWith(`${name}/`));
  const hasEntry = ["main.ts", "main.js", "cart.json"].some((path) => source.has(path));
  return isFolder && hasEntry ? cartFromFiles(source, name) : undefined;
}

/** Opens a cart as a new project, and plays it at once. */
export async function openAsProject({ workspace, game }: Parts<"workspace" | "game">, cart: Cart): Promise<void> {
  if (!(await workspace.create(cart.manifest.title, cart.files))) return;
  if (cart.warnings?.length) notify("warning", cart.warnings.join("\n"));
  game.player.focus();
}

function addAssets({ fileActions }: Parts<"fileActions">, files: FileMap, folder: string): Promise<void> {
  const wanted = [...files].filter(([path]) => !isClutter(path));
  if (wanted.length === 0) throw new ConsoleError("There was nothing to add but hidden files.");
  return fileActions.add(new Map(wanted.map(([path, bytes]) => [normalisePath(path), bytes])), folder);
}

/** `folder` is undefined for files that did not land on the tree. */
async function receive(
  parts: Parts<"workspace" | "game" | "fileActions">,
  files: FileMap,
  folder?: string,
): Promise<void> {
  const { name, source } = pickCart(files);
  if (folder === undefined && source instanceof Uint8Array && isReplay(source)) {
    return parts.game.player.playReplay(source, name);
  }
  if (source instanceof Uint8Array && isBackup(source, name)) return restoreBackup(parts, source, name);
  try {
    const cart = cartAmong(files);
    if (cart) return await openAsProject(parts, cart);
  } catch (error) {
    if (!(error instanceof NotACartError)) throw error;
    const question = `${error.message}.\n\nAdd it to “${parts.workspace.name}” as an asset?`;
    if (!(await confirmAction("Not a cart", question, "Add as an asset"))) return;
  }
  await addAssets(parts, files, folder ?? "");
}

function chooseFiles(options: { multiple?: boolean; accept?: string }, use: (files: FileMap) => Promise<void>): void {
  const input = el("input", { type: "file", ...options });
  input.onchange = () => attempt(async () => use(await readChosenFiles(input.files ?? [])));
  input.click();
}

export function chooseCart(parts: Parts<"workspace" | "game" | "fileActions">): void {
  chooseFiles({ accept: ".dtp,.png,.zip,.gz" }, (files) => receive(parts, files));
}

export function chooseAssets(parts: Parts<"fileActions">): void {
  chooseFiles({ multiple: true }, (files) => addAssets(parts, files, ""));
}

/** Takes files dropped anywhere on the page. They are caught on the way down, before Monaco sees them. */
export function acceptDrops(parts: Parts<"workspace" | "game" | "fileActions">): void {
  const onDrag = (event: DragEvent): void => {
    const { dataTransfer, type, target, relatedTarget } = event;
    if (!dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", type === "dragover" || (type === "dragleave" && relatedTarget !== null));
    if (type !== "drop") return;
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    void attempt(async () => receive(parts, await readDroppedFiles(dataTransfer), folderAt(target)));
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true });
}

import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { adviceOn, shareLinkOf } from "../../runner/formats/cart/share-link.ts";
import { loadOnlinePlay } from "../../runner/player/index.ts";
import { button, copyField, el } from "../../runner/web/dom.ts";
import type { Parts } from "../parts.ts";
import { SITE } from "../site.ts";
import { showDialog } from "../ui/dialog.ts";

export function showShareLink({ workspace }: Parts<"workspace">): void {
  const link = shareLinkOf(cartFromFiles(workspace.project.files, workspace.name), new URL("play/", SITE));
  const field = el("input", { type: "text", value: link, readOnly: true, onfocus: () => field.select() });
  const copy: HTMLElement = button("Copy", () => copyField(field, copy), "primary");
  const tryIt = button("Try it", () => open(link, "_blank", "noopener"));
  const form = el("form", {}, el("label", {}, adviceOn(link), field), el("footer", {}, tryIt, copy));
  form.onsubmit = (event) => event.preventDefault();
  showDialog("Share a link", "question", form);
  copy.focus();
}

/** The match takes the game's place. Edits go on reaching the game that waits behind it. */
export async function playTogether({ game }: Parts<"game">): Promise<void> {
  const remark = "The match runs the cart as it is now. Your later edits do not reach it.";
  await (await loadOnlinePlay()).hostMatch(game.player, { site: SITE, remark });
}

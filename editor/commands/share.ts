import { cartFromFiles } from "../../runner/formats/cart.ts";
import { adviceOn, shareLinkOf } from "../../runner/formats/share-link.ts";
import { SITE } from "../site.ts";
import { showDialog } from "../ui/dialog.ts";
import { button, el } from "../ui/dom.ts";
import type { Workbench } from "../workbench.ts";

export function showShareLink({ workspace }: Workbench): void {
  const link = shareLinkOf(cartFromFiles(workspace.project.files, workspace.name), new URL("play/", SITE));
  const field = el("input", { type: "text", value: link, readOnly: true, onfocus: () => field.select() });
  const copy = button("Copy", copyLink, "primary");
  async function copyLink(): Promise<void> {
    field.select();
    try {
      await navigator.clipboard.writeText(link);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Copy it by hand";
    }
  }
  const tryIt = button("Try it", () => open(link, "_blank", "noopener"));
  const form = el("form", {}, el("label", {}, adviceOn(link), field), el("footer", {}, tryIt, copy));
  form.onsubmit = (event) => event.preventDefault();
  showDialog("Share a link", "question", form);
  copy.focus();
}

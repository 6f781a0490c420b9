import { el, fill } from "../../runner/web/dom.ts";
import { iconButton } from "../ui/icons.ts";
import { attempt, notify } from "../ui/notices.ts";
import type { Snippet } from "./load-code.ts";

async function copy({ lines, imports }: Snippet): Promise<void> {
  await navigator.clipboard.writeText(`${lines.join("\n")}\n`);
  notify(
    "info",
    imports.length > 0
      ? `Copied. It needs ${imports.join(", ")} from "smelt", which a quick fix can import.`
      : "Copied.",
  );
}

function row(snippet: Snippet): HTMLElement {
  const text = snippet.lines.join("\n");
  const label = `Copy the code to ${snippet.label.toLowerCase()} it`;
  const copyButton = iconButton("copy", label, () => void attempt(() => copy(snippet)));
  return el("div", {}, el("small", {}, snippet.label), el("code", { title: text }, text), copyButton);
}

/** Cart code for an asset, to copy. */
export class CodeBar {
  readonly element = el("div", { className: "code-bar", role: "group", ariaLabel: "Code for a cart" });
  private shown = "";

  show(snippets: readonly Snippet[]): void {
    const wanted = JSON.stringify(snippets);
    if (wanted !== this.shown) fill(this.element, ...snippets.map(row));
    this.shown = wanted;
  }
}

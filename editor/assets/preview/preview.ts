// What the previews of other programs' files share. They show a file, and leave changing it to its own editor.

import { findPath } from "../../../runner/base/paths.ts";
import { LinkedFiles } from "../../../runner/formats/documents/linked-files.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { el, fill } from "../../../runner/web/dom.ts";
import { icon } from "../../ui/icons.ts";
import { attempt } from "../../ui/notices.ts";
import { fetchFeaturesOf, toolFeatures } from "../features.ts";
import { spacer, toolbar } from "../fields.ts";
import { Stage } from "../image/stage.ts";
import type { ToolHost } from "../tool.ts";

/** The project's files, as a cart would find them. `showAgain` is called once a decoder that was lacking has come. */
export function projectFiles({ project }: ToolHost, warn: (text: string) => void, showAgain: () => void): LinkedFiles {
  const files = project.files();
  return new LinkedFiles({
    find: (path) => files.get(findPath(files, path, warn) ?? ""),
    decodeImage(bytes, name) {
      const fetching = fetchFeaturesOf(bytes, name);
      if (fetching) void attempt(() => fetching.then(showAgain));
      return decodeImage(bytes, name, toolFeatures());
    },
    warn,
  });
}

/** A picture to zoom and drag, under a list to choose from and any warnings. */
export class Preview {
  readonly stage: Stage = new Stage("Preview", el("div"), (event) => this.stage.pan(event));
  readonly element: HTMLElement;
  private readonly choice = el("select");
  private readonly summary = el("small");
  private readonly noteText = el("p");
  private readonly note = el(
    "div",
    { className: "banner", role: "note", hidden: true },
    icon("warning"),
    this.noteText,
  );

  constructor(label: string, onChoice: () => void) {
    this.choice.ariaLabel = label;
    this.choice.onchange = () => void attempt(onChoice);
    this.stage.element.dataset.tool = "pan";
    const bar = toolbar("Preview", this.choice, this.summary, spacer(), this.stage.controls);
    this.element = el(
      "div",
      { className: "asset-tool" },
      bar,
      this.note,
      el("div", { className: "stage-frame" }, this.stage.element),
    );
  }

  /** The index of what is chosen. */
  get chosen(): number {
    return Math.max(0, this.choice.selectedIndex);
  }

  /** What was chosen stays so, if it is still there. */
  offer(names: readonly string[]): void {
    const index = names.indexOf(this.choice.value);
    fill(this.choice, ...names.map((name) => el("option", { value: name }, name)));
    this.choice.selectedIndex = Math.max(0, index);
    this.choice.hidden = names.length < 2;
  }

  say(summary: string, warnings: readonly string[]): void {
    this.summary.textContent = summary;
    this.note.hidden = warnings.length === 0;
    this.noteText.textContent = warnings.slice(0, 3).join(". ");
  }
}

import { LIMITS } from "../../../runner/base/limits.ts";
import { el, isMac } from "../../../runner/web/dom.ts";
import { type MenuItem, showMenu } from "../../ui/dialog.ts";
import { icon } from "../../ui/icons.ts";
import { attempt, notify } from "../../ui/notices.ts";
import { askSize } from "../resize-dialog.ts";
import { keyOf, type ToolEntry, TURN_TOOLS, toolButton } from "../tool-picker.ts";
import { clipToPaste, copyClip } from "./clipboard.ts";
import { areaOf } from "./pixels.ts";
import { type Artwork, copyOf, cropped, erased, pasted, reshaped, selected } from "./selection.ts";
import { resized, type Transform } from "./transforms.ts";

export interface EditTarget {
  readonly isInSheet: boolean;
  artwork(): Artwork;
  /** Shows and saves it, and gives the image the keys. */
  apply(artwork: Artwork): void;
  takeUpSelectTool(): void;
}

interface Action extends MenuItem {
  /** Such as "Mod+C". */
  readonly key?: string;
  readonly needsSelection?: boolean;
}

const TRANSFORMS: readonly ToolEntry<Transform>[] = [
  { tool: "flip across", ...TURN_TOOLS.across },
  { tool: "flip down", ...TURN_TOOLS.down },
  { tool: "turn left", ...TURN_TOOLS.anticlockwise },
  { tool: "turn right", ...TURN_TOOLS.clockwise },
];
const SIDES = { min: 1, max: LIMITS.textureSide };
const NOTE = "The picture keeps its scale, and stays at this side of the canvas.";
const SHEET_NOTE = " The sheet's sprites are counted from the top left, and do not follow it elsewhere.";
const TOO_LARGE = "What you pasted is larger than the image. To keep all of it, choose Image > Crop to the selection.";

/** What is done to the selection or the whole image at once: by its buttons, its menu and its keys. */
export class EditActions {
  readonly element = el("div", { className: "tool-group" });
  private readonly groups: readonly (readonly Action[])[] = [
    [
      { label: "Cut", icon: "blank", key: "Mod+X", needsSelection: true, run: () => this.cut() },
      { label: "Copy", icon: "copy", key: "Mod+C", run: () => this.copy() },
      // Its key comes as a paste event, which brings the system's clipboard along.
      { label: "Paste", icon: "clippy", hint: "Mod+V", run: () => this.paste() },
      { label: "Delete", icon: "trash", key: "Delete", needsSelection: true, run: () => this.change(erased) },
    ],
    [
      { label: "Select all", icon: "screen-full", key: "Mod+A", run: () => this.selectAll() },
      {
        label: "Deselect",
        icon: "blank",
        key: "Escape",
        needsSelection: true,
        run: () => this.change(({ image }) => ({ image })),
      },
    ],
    [
      { label: "Crop to the selection", icon: "screen-normal", needsSelection: true, run: () => this.change(cropped) },
      { label: "Resize the canvas…", icon: "arrow-both", run: () => this.resize() },
    ],
  ];

  constructor(private readonly target: EditTarget) {
    this.element.append(...TRANSFORMS.map((entry) => toolButton(entry, () => this.transform(entry.tool))));
    const opener = el("button", { className: "button small", ariaHasPopup: "menu" }, "Image", icon("chevron-down"));
    opener.onclick = () => showMenu(opener, this.menu());
    this.element.append(opener);
  }

  /** Returns whether the key was one of theirs. */
  runByKey(event: KeyboardEvent): boolean {
    const pressed = event.altKey ? "" : keyOf(event);
    const transform = TRANSFORMS.find(({ key }) => key === pressed)?.tool;
    const action = this.groups.flat().find((each) => each.key === pressed && this.isPossible(each));
    if (transform) this.transform(transform);
    else if (action) void attempt(action.run);
    return Boolean(transform ?? action);
  }

  /** It lands on the selection, or else where it came from. */
  async paste(offered?: readonly File[]): Promise<void> {
    const clip = await clipToPaste(offered);
    if (!clip) return notify("info", "The clipboard holds no image.");
    const { image, selection } = this.target.artwork();
    this.target.takeUpSelectTool();
    this.change((artwork) => pasted(artwork, clip.image, selection ?? clip.origin ?? { x: 0, y: 0 }));
    if (clip.image.width > image.width || clip.image.height > image.height) notify("info", TOO_LARGE);
  }

  private isPossible({ needsSelection }: Action): boolean {
    return !needsSelection || this.target.artwork().selection !== undefined;
  }

  private menu(): MenuItem[][] {
    const mod = isMac() ? "⌘" : "Ctrl";
    return this.groups.map((group) =>
      group
        .filter((action) => this.isPossible(action))
        .map((action) => ({ ...action, hint: (action.key ?? action.hint)?.replace("Mod", mod) })),
    );
  }

  private change(edit: (artwork: Artwork) => Artwork): void {
    this.target.apply(edit(this.target.artwork()));
  }

  private transform(transform: Transform): void {
    this.change((artwork) => reshaped(artwork, transform));
  }

  private copy(): void {
    const artwork = this.target.artwork();
    void copyClip({ image: copyOf(artwork), origin: artwork.selection });
  }

  private cut(): void {
    this.copy();
    this.change(erased);
  }

  private selectAll(): void {
    this.target.takeUpSelectTool();
    this.change((artwork) => selected(artwork, areaOf(artwork.image)));
  }

  private async resize(): Promise<void> {
    const answer = await askSize({
      title: "Resize the canvas",
      labels: ["Width", "Height"],
      now: this.target.artwork().image,
      range: SIDES,
      note: NOTE + (this.target.isInSheet ? SHEET_NOTE : ""),
    });
    if (answer) this.change(({ image }) => ({ image: resized(image, answer.size, answer.anchor) }));
  }
}

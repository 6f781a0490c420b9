import { el, isMac, svgPath } from "../../../runner/web/dom.ts";
import { type MenuItem, showMenu } from "../../ui/dialog.ts";
import { icon } from "../../ui/icons.ts";
import { attempt, notify } from "../../ui/notices.ts";
import { clipToPaste, copyClip } from "./clipboard.ts";
import { areaOf } from "./pixels.ts";
import { askCanvasSize } from "./resize-dialog.ts";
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

/** Each icon is a path on a square of 16. */
const TRANSFORMS: readonly { transform: Transform; label: string; key: string; path: string }[] = [
  { transform: "flip across", label: "Flip left to right", key: "X", path: "M6.5 3v10h-5zM9.5 3v10h5z" },
  { transform: "flip down", label: "Flip top to bottom", key: "Y", path: "M3 6.5h10v-5zM3 9.5h10v5z" },
  {
    transform: "turn left",
    label: "Turn left",
    key: "Shift+Z",
    path: "M2.5 8.5h7v5h-7zM13.5 9V7a3.5 3.5 0 0 0-3.5-3.5H6M8 1.5l-2 2 2 2",
  },
  {
    transform: "turn right",
    label: "Turn right",
    key: "Z",
    path: "M6.5 8.5h7v5h-7zM2.5 9V7A3.5 3.5 0 0 1 6 3.5h4M8 1.5l2 2-2 2",
  },
];
const TOO_LARGE = "What you pasted is larger than the image. To keep all of it, choose Image > Crop to the selection.";

function keyOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key === "Backspace" ? "Delete" : key.length === 1 ? key.toUpperCase() : key;
  return `${ctrlKey || metaKey ? "Mod+" : ""}${shiftKey ? "Shift+" : ""}${name}`;
}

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
    for (const { transform, label, key, path } of TRANSFORMS) {
      const names = { ariaLabel: label, title: `${label} (${key})`, ariaKeyShortcuts: key };
      const onclick = (): void => this.transform(transform);
      this.element.append(
        el("button", { ...names, className: "icon-button", onclick }, svgPath("tool-icon", "0 0 16 16", path)),
      );
    }
    const opener = el("button", { className: "button small", ariaHasPopup: "menu" }, "Image", icon("chevron-down"));
    opener.onclick = () => showMenu(opener, this.menu());
    this.element.append(opener);
  }

  /** Returns whether the key was one of theirs. */
  runByKey(event: KeyboardEvent): boolean {
    const pressed = event.altKey ? "" : keyOf(event);
    const transform = TRANSFORMS.find(({ key }) => key === pressed)?.transform;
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
    const answer = await askCanvasSize(this.target.artwork().image, this.target.isInSheet);
    if (answer) this.change(({ image }) => ({ image: resized(image, answer.size, answer.anchor) }));
  }
}

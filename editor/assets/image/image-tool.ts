import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { type ImageFormat, imageFormat } from "../../../runner/formats/image/header.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { button, el, keepChildren } from "../../../runner/web/dom.ts";
import { withoutExtension } from "../../project/file-names.ts";
import { icon } from "../../ui/icons.ts";
import { attempt } from "../../ui/notices.ts";
import { toolFeatures } from "../features.ts";
import { spacer, toolbar } from "../fields.ts";
import { arrowOf, contains, type Point, pixelNear } from "../geometry.ts";
import { textureCode } from "../load-code.ts";
import { newSheet } from "../sheet/sheet-file.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { ToolPicker } from "../tool-picker.ts";
import { BrushOptions } from "./brush-options.ts";
import { EditActions } from "./edit-actions.ts";
import { animationsOn } from "./frames.ts";
import { type Gesture, painting, selecting } from "./gestures.ts";
import { OnionSkin } from "./onion-skin.ts";
import { PAINT_TOOLS } from "./paint-tools.ts";
import { hexOf, Palette } from "./palette.ts";
import { areaOf, looksAlike, pixelsOf, seenAs } from "./pixels.ts";
import { type Artwork, moved, selected } from "./selection.ts";
import { type Drag, place, Stage } from "./stage.ts";
import { footprint, type Mirror, reflections } from "./stroke.ts";

const LABEL = "Image. Arrow keys move the cursor, and Space paints";
const RIGHT_BUTTON = 2;
const LONG_STEP = 8;

/** The preview of an image, which is also the pixel editor. */
export class ImageTool implements Tool {
  readonly element: HTMLElement;
  private readonly onion = new OnionSkin(() => this.showOverlays());
  private readonly axes = el("div", { className: "overlay mirror-axes" });
  private readonly marquee = el("div", { className: "overlay marquee" });
  private readonly cursorLayer = el("div");
  /** The brush, and then its mirror images. */
  private readonly cursors: HTMLElement[] = [];
  private readonly stage = new Stage(
    LABEL,
    el("div", {}, this.onion.overlay, this.axes, this.marquee, this.cursorLayer),
    (event) => this.startDrag(event),
  );
  private readonly tools = new ToolPicker(PAINT_TOOLS, () => this.showTool());
  private readonly options = new BrushOptions(() => this.showTool());
  private readonly edits: EditActions;
  private readonly palette = new Palette(() => this.takeUpBrush());
  private readonly position = el("output", { className: "pointer-position", ariaLabel: "Pixel", ariaLive: "off" });
  private readonly noteText = el("p");
  private readonly note = el("div", { className: "banner", role: "note" }, icon("info"), this.noteText);
  private readonly listening = new AbortController();
  private bytes: Uint8Array | undefined;
  private format: ImageFormat = "PNG";
  private artwork: Artwork = { image: blankImage(1, 1) };
  private gesture: Gesture | undefined;
  private at: Point = { x: 0, y: 0 };
  /** Where the gesture began, which decides the frame that it is in. */
  private start: Point = this.at;

  constructor(private readonly host: ToolHost) {
    const { stage, tools, options } = this;
    this.edits = new EditActions({
      isInSheet: /\.anm$/i.test(host.location.at(-2) ?? ""),
      artwork: () => this.artwork,
      apply: (artwork) => {
        this.commit(artwork);
        stage.element.focus({ preventScroll: true });
        if (artwork.floating) this.marquee.scrollIntoView({ block: "nearest", inline: "nearest" });
      },
      takeUpSelectTool: () => tools.choose("select"),
    });
    if (host.location.length === 1) {
      this.palette.element.append(
        spacer(),
        button("Make .anm", () => void attempt(() => this.makeSheet()), "small"),
      );
    }
    const bar = toolbar("Painting", tools.element, options.element, this.edits.element, spacer(), stage.controls);
    const view = el("div", { className: "stage-frame" }, stage.element, this.position);
    this.element = el("div", { className: "asset-tool" }, bar, this.onion.bar, this.note, view, this.palette.element);
    this.element.onkeydown = (event) => this.onShortcut(event);
    // With no text selected, browsers differ in which element they tell.
    document.addEventListener("paste", (event) => this.onPaste(event), { signal: this.listening.signal });
    stage.mat.onpointermove = (event) => this.moveTo(this.pixelAt(event));
    stage.element.onkeydown = (event) => this.onKey(event);
    stage.element.onkeyup = ({ key }) => void (key === " " && this.release(false));
    stage.element.onblur = () => this.release(false);
  }

  show(bytes: Uint8Array): void {
    const { name, location } = this.host;
    if (bytes !== this.bytes) {
      const image = decodeImage(bytes, name, toolFeatures());
      // After an undo, pixels that floated are no longer where the selection is.
      this.artwork = selected({ image }, this.artwork.floating ? undefined : this.artwork.selection);
      this.gesture = undefined;
      // A stray click must not mark a picture that was opened only to be looked at.
      if (!this.bytes) this.tools.choose(pixelsOf(image).some(seenAs) ? "pan" : "pencil");
      this.bytes = bytes;
    }
    const { image } = this.artwork;
    this.format = imageFormat(bytes, name);
    this.stage.show(image);
    this.palette.showColoursOf(image);
    this.showTool();
    this.host.describe(`${image.width} × ${image.height} ${this.format}`, textureCode(location));
  }

  dispose(): void {
    this.listening.abort();
    this.stage.dispose();
  }

  private get shown(): Artwork {
    return this.gesture?.artwork ?? this.artwork;
  }

  /** About the middle of the selection, or else of the onion skin's frame, or else of the image. */
  private get mirror(): Mirror {
    const { image, selection } = this.shown;
    const area = selection ?? this.onion.frame?.rect ?? areaOf(image);
    return { area, across: this.options.isOn("across"), down: this.options.isOn("down") };
  }

  /** The colour under the cursor, unless that is off the image. */
  private get colourAtCursor(): number | undefined {
    const { image } = this.artwork;
    return contains(areaOf(image), this.at) ? pixelsOf(image)[this.at.y * image.width + this.at.x] : undefined;
  }

  private showTool(): void {
    const [{ tool }, { project, location }] = [this.tools, this.host];
    this.stage.element.dataset.tool = tool;
    this.note.hidden = this.format === "PNG" || tool === "pan";
    this.noteText.textContent = `Painting turns this ${this.format} into a PNG of the same name, which carts load as before.`;
    if (this.options.isOn("onion")) this.onion.turnOn(this.artwork.image, animationsOn(project.files(), location));
    else this.onion.turnOff();
    this.showOverlays();
  }

  private showOverlays(): void {
    const [{ image, selection }, { at }] = [this.shown, this];
    this.onion.show(image, this.gesture ? this.start : at);
    const { mirror, colourAtCursor: colour } = this;
    place(this.axes, mirror.area);
    for (const axis of ["across", "down"] as const) this.axes.classList.toggle(axis, mirror[axis]);
    this.marquee.hidden = !selection;
    if (selection) place(this.marquee, selection);
    const isOnSelection = this.tools.tool === "select" && selection !== undefined && contains(selection, at);
    this.stage.mat.style.cursor = isOnSelection ? "move" : "";
    this.showCursors(mirror);
    this.cursorLayer.hidden = colour === undefined || isOnSelection;
    const pixel = colour !== undefined && `${at.x}, ${at.y}  ${hexOf(colour)}`;
    const selectionText = selection && `Selected ${selection.w} × ${selection.h} at ${selection.x}, ${selection.y}`;
    this.position.value = [pixel, selectionText].filter(Boolean).join("   ");
  }

  private showCursors(mirror: Mirror): void {
    const [{ tool }, { options }] = [this.tools, this];
    const size = ["pencil", "eraser", "line"].includes(tool) ? options.size : 1;
    const rects = reflections(
      footprint(this.at, size),
      ["pan", "select", "picker"].includes(tool) ? undefined : mirror,
    );
    const make = (): HTMLElement => el("div", { className: "overlay pixel-cursor" });
    for (const [index, cursor] of keepChildren(this.cursorLayer, this.cursors, rects.length, make).entries()) {
      place(cursor, rects[index]);
      cursor.classList.toggle("round", size > 2 && options.isOn("round"));
    }
  }

  private takeUpBrush(): void {
    if (["pan", "select", "eraser", "picker"].includes(this.tools.tool)) this.tools.choose("pencil");
  }

  private makeSheet(): void {
    const { project, name } = this.host;
    if (this.bytes) project.open(project.create(`${withoutExtension(name)}.anm`, newSheet(name, this.bytes)));
  }

  private pixelAt(event: PointerEvent): Point {
    const { x, y } = this.stage.pointAt(event);
    return { x: Math.floor(x), y: Math.floor(y) };
  }

  private startDrag(event: PointerEvent): Drag | undefined {
    this.moveTo(this.pixelAt(event));
    if (event.button === RIGHT_BUTTON) this.pick();
    else if (this.tools.tool === "pan") return this.stage.pan(event);
    else this.press(event.ctrlKey || event.metaKey || event.altKey);
    return { move() {}, end: (isCancelled) => this.release(isCancelled) };
  }

  private pick(): void {
    const colour = this.colourAtCursor;
    if (colour === undefined) return;
    if (seenAs(colour) === 0) this.tools.choose("eraser");
    else this.palette.choose(colour);
  }

  private press(leavesCopy: boolean): void {
    const [{ tool }, { artwork, at, options, mirror }] = [this.tools, this];
    if (tool === "picker") this.pick();
    if (tool === "pan" || tool === "picker") return;
    const brush = { colour: this.palette.colour, size: options.size, isRound: options.isOn("round"), mirror };
    this.start = at;
    this.gesture =
      tool === "select" ? selecting(artwork, at, leavesCopy) : painting(artwork, { ...brush, shape: tool }, at);
    this.stage.show(this.shown.image);
    this.showOverlays();
  }

  private moveTo(pixel: Point): void {
    if (pixel.x === this.at.x && pixel.y === this.at.y) return;
    this.at = pixel;
    const changed = this.gesture?.moveTo(pixel);
    if (changed) this.stage.show(this.shown.image, changed);
    this.showOverlays();
  }

  private release(isCancelled: boolean): void {
    if (this.gesture) this.commit(isCancelled ? this.artwork : this.gesture.artwork);
  }

  /** Saves only what can be seen, so that selecting leaves the file's bytes alone. */
  private commit(artwork: Artwork, undoneTogether?: string): void {
    const hasChanged = !looksAlike(artwork.image, this.artwork.image);
    [this.artwork, this.gesture] = [artwork, undefined];
    if (hasChanged) {
      this.bytes = encodePng(artwork.image);
      this.host.save(this.bytes, undoneTogether);
    } else {
      this.stage.show(artwork.image);
      this.showOverlays();
    }
  }

  private onKey(event: KeyboardEvent): void {
    const [arrow, step] = [arrowOf(event.key), event.shiftKey ? LONG_STEP : 1];
    const by = arrow && { x: arrow.x * step, y: arrow.y * step };
    if (by && this.tools.tool === "select" && this.artwork.selection && !this.gesture) {
      this.commit(moved(this.artwork, by), "nudge");
    } else if (by) {
      this.moveTo(pixelNear({ x: this.at.x + by.x, y: this.at.y + by.y }, this.artwork.image));
      this.cursors[0].scrollIntoView({ block: "nearest", inline: "nearest" });
    } else if (event.key === "Escape" && this.gesture) this.release(true);
    else if (event.key !== " ") return;
    else if (!event.repeat) this.press(false);
    event.preventDefault();
  }

  private onShortcut(event: KeyboardEvent): void {
    const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    if (isTyping || event.defaultPrevented || this.gesture) return;
    if (this.edits.runByKey(event) || this.options.changeByKey(event)) event.preventDefault();
    else this.tools.chooseByKey(event);
  }

  private onPaste(event: ClipboardEvent): void {
    const focused = document.activeElement;
    if (!this.element.contains(focused) || focused instanceof HTMLInputElement || this.gesture) return;
    event.preventDefault();
    const files = [...(event.clipboardData?.files ?? [])];
    void attempt(() => this.edits.paste(files));
  }
}

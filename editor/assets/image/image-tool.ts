import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { type ImageFormat, imageFormat } from "../../../runner/formats/image/header.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { withoutExtension } from "../../project/file-names.ts";
import { icon } from "../../ui/icons.ts";
import { attempt } from "../../ui/notices.ts";
import { toolFeatures } from "../features.ts";
import { NumberField, spacer, toolbar } from "../fields.ts";
import { arrowOf, contains, type Point, pixelNear } from "../geometry.ts";
import { textureCode } from "../load-code.ts";
import { newSheet } from "../sheet/sheet-file.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { hexOf, Palette } from "./palette.ts";
import { type Drag, place, Stage } from "./stage.ts";
import { footprint, pixelsOf, Stroke, seenAs } from "./stroke.ts";
import { ToolPicker } from "./tool-picker.ts";

const LABEL = "Image. Arrow keys move the cursor, and Space paints";
const RIGHT_BUTTON = 2;
const LONG_STEP = 8;

/** The preview of an image, which is also the pixel editor. */
export class ImageTool implements Tool {
  readonly element: HTMLElement;
  private readonly cursor = el("div", { className: "overlay pixel-cursor" });
  private readonly stage = new Stage(LABEL, this.cursor, (event) => this.startDrag(event));
  private readonly tools = new ToolPicker(() => this.showTool());
  private readonly size = new NumberField("Size", 1, { min: 1, max: 32 });
  private readonly palette = new Palette(() => this.takeUpBrush());
  private readonly position = el("output", { className: "pixel-position", ariaLabel: "Pixel", ariaLive: "off" });
  private readonly noteText = el("p");
  private readonly note = el("div", { className: "banner", role: "note" }, icon("info"), this.noteText);
  private bytes: Uint8Array | undefined;
  private format: ImageFormat = "PNG";
  private image = blankImage(1, 1);
  private stroke: Stroke | undefined;
  private at: Point = { x: 0, y: 0 };

  constructor(private readonly host: ToolHost) {
    const { stage, tools } = this;
    const makeSheet =
      host.location.length === 1 && button("Make .anm", () => void attempt(() => this.makeSheet()), "small");
    const bar = toolbar("Painting", tools.element, this.size.element, spacer(), makeSheet, stage.controls);
    const view = el("div", { className: "stage-frame" }, stage.element, this.position);
    this.element = el("div", { className: "asset-tool" }, bar, this.note, view, this.palette.element);
    this.element.onkeydown = (event) => void (event.target instanceof HTMLInputElement || tools.chooseByKey(event));
    stage.mat.onpointermove = (event) => this.moveTo(this.pixelAt(event));
    stage.element.onkeydown = (event) => this.onKey(event);
    stage.element.onkeyup = ({ key }) => void (key === " " && this.release(false));
    stage.element.onblur = () => this.release(false);
  }

  show(bytes: Uint8Array): void {
    const { name, location } = this.host;
    if (bytes !== this.bytes) {
      this.image = decodeImage(bytes, name, toolFeatures());
      this.stroke = undefined;
      // A stray click must not mark a picture that was opened only to be looked at.
      if (!this.bytes) this.tools.choose(pixelsOf(this.image).some(seenAs) ? "pan" : "pencil");
      this.bytes = bytes;
    }
    this.format = imageFormat(bytes, name);
    this.stage.show(this.image);
    this.palette.showColoursOf(this.image);
    this.showTool();
    this.host.describe(`${this.image.width} × ${this.image.height} ${this.format}`, textureCode(location));
  }

  dispose(): void {
    this.stage.dispose();
  }

  private showTool(): void {
    const { tool } = this.tools;
    this.stage.element.dataset.tool = tool;
    this.note.hidden = this.format === "PNG" || tool === "pan";
    this.noteText.textContent = `Painting turns this ${this.format} into a PNG of the same name, which carts load as before.`;
    this.moveTo(this.at);
  }

  private takeUpBrush(): void {
    if (["pan", "eraser", "picker"].includes(this.tools.tool)) this.tools.choose("pencil");
  }

  private makeSheet(): void {
    const { project, name } = this.host;
    if (this.bytes) project.open(project.create(`${withoutExtension(name)}.anm`, newSheet(name, this.bytes)));
  }

  private pixelAt(event: PointerEvent): Point {
    const { x, y } = this.stage.pointAt(event);
    return { x: Math.floor(x), y: Math.floor(y) };
  }

  /** The colour under the cursor, unless that is off the image. */
  private get colourAtCursor(): number | undefined {
    const { width, height } = this.image;
    const isInside = contains({ x: 0, y: 0, w: width, h: height }, this.at);
    return isInside ? pixelsOf(this.image)[this.at.y * width + this.at.x] : undefined;
  }

  private startDrag(event: PointerEvent): Drag | undefined {
    this.moveTo(this.pixelAt(event));
    if (event.button === RIGHT_BUTTON) this.pick();
    else if (this.tools.tool === "pan") return this.stage.pan(event);
    else this.press();
    return { move() {}, end: (isCancelled) => this.release(isCancelled) };
  }

  private pick(): void {
    const colour = this.colourAtCursor;
    if (colour === undefined) return;
    if (seenAs(colour) === 0) this.tools.choose("eraser");
    else this.palette.choose(colour);
  }

  private press(): void {
    const { tool } = this.tools;
    if (tool === "picker") this.pick();
    if (tool === "pan" || tool === "picker") return;
    this.stroke = new Stroke(this.image, { shape: tool, colour: this.palette.colour, size: this.size.value }, this.at);
    this.stage.show(this.stroke.image);
  }

  private moveTo(pixel: Point): void {
    this.at = pixel;
    if (this.stroke) this.stage.show(this.stroke.image, this.stroke.moveTo(pixel));
    const colour = this.colourAtCursor;
    const isWide = ["pencil", "eraser", "line"].includes(this.tools.tool);
    place(this.cursor, footprint(pixel, isWide ? this.size.value : 1));
    this.cursor.hidden = colour === undefined;
    this.position.value = colour === undefined ? "" : `${pixel.x}, ${pixel.y}  ${hexOf(colour)}`;
  }

  private release(isCancelled: boolean): void {
    const { stroke } = this;
    this.stroke = undefined;
    if (stroke?.hasChanged && !isCancelled) {
      [this.image, this.bytes] = [stroke.image, encodePng(stroke.image)];
      this.host.save(this.bytes);
    } else this.stage.show(this.image);
  }

  private onKey(event: KeyboardEvent): void {
    const [arrow, step] = [arrowOf(event.key), event.shiftKey ? LONG_STEP : 1];
    if (arrow) {
      this.moveTo(pixelNear({ x: this.at.x + arrow.x * step, y: this.at.y + arrow.y * step }, this.image));
      this.cursor.scrollIntoView({ block: "nearest", inline: "nearest" });
    } else if (event.key === "Escape") this.release(true);
    else if (event.key !== " ") return;
    else if (!event.repeat) this.press();
    event.preventDefault();
  }
}

import { LIMITS } from "../../../runner/base/limits.ts";
import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import type { AnmAnimation } from "../../../runner/formats/sprites/anm.ts";
import { el } from "../../../runner/web/dom.ts";
import { Choice, labelled, NumberField, spacer, toolbar } from "../fields.ts";
import type { Point, Size } from "../geometry.ts";
import { putImage } from "./canvas.ts";
import { animationFrameAt, type Frame, gridFrameAt, likelyCell, onionSkinOf } from "./frames.ts";
import { place } from "./stage.ts";

const SIDES = { min: 1, max: LIMITS.textureSide };
/** The skin is made anew at each step of a stroke. */
const MAX_FRAME_PIXELS = 1024 * 1024;

/** Shows the frames before and after through the one that is being painted. */
export class OnionSkin {
  private readonly canvas = el("canvas");
  readonly overlay = el("div", { className: "overlay onion-skin", hidden: true }, this.canvas);
  private readonly source = new Choice("Frames", ([index]) => {
    this.chosen = index;
    this.showFields();
    this.changed();
  });
  private readonly sourceField = labelled("Frames", this.source.element);
  private readonly width = new NumberField("Frame W", 1, SIDES, () => this.changed());
  private readonly height = new NumberField("Frame H", 1, SIDES, () => this.changed());
  private readonly label = el("small");
  readonly bar = toolbar(
    "Onion skin",
    this.sourceField,
    this.width.element,
    this.height.element,
    spacer(),
    this.label,
    el("small", { className: "onion-key previous" }, "Before"),
    el("small", { className: "onion-key next" }, "After"),
  );
  /** The one that the pointer was last in. */
  frame: Frame | undefined;
  private animations: readonly AnmAnimation[] = [];
  /** In the list: any animation, the grid, and then each animation. */
  private chosen = 0;
  private hasCell = false;

  constructor(private readonly changed: () => void) {
    this.bar.hidden = true;
  }

  turnOn(image: Size, animations: readonly AnmAnimation[]): void {
    if (!this.hasCell) ({ width: this.width.value, height: this.height.value } = likelyCell(image));
    [this.hasCell, this.bar.hidden, this.animations] = [true, false, animations];
    if (this.chosen >= animations.length + 2) this.chosen = 0;
    this.showFields();
  }

  turnOff(): void {
    [this.bar.hidden, this.overlay.hidden, this.frame] = [true, true, undefined];
  }

  show(image: RgbaImage, pixel: Point): void {
    if (this.bar.hidden) return;
    // On the way to the palette, the frame stays.
    const frame = this.frameAt(image, pixel) ?? (this.frame && this.frameAt(image, this.frame.rect));
    const isTooLarge = frame !== undefined && frame.rect.w * frame.rect.h > MAX_FRAME_PIXELS;
    this.frame = frame;
    this.label.textContent = isTooLarge ? "This frame is too large" : (frame?.label ?? "Point at a frame");
    this.overlay.hidden = !frame || isTooLarge;
    if (!frame || isTooLarge) return;
    place(this.overlay, frame.rect);
    Object.assign(this.canvas, { width: frame.rect.w, height: frame.rect.h });
    putImage(this.canvas, onionSkinOf(image, frame), { x: 0, y: 0 });
  }

  private get isGrid(): boolean {
    return this.animations.length === 0 || this.chosen === 1;
  }

  private frameAt(image: Size, pixel: Point): Frame | undefined {
    const { animations, chosen } = this;
    if (this.isGrid) return gridFrameAt(image, { width: this.width.value, height: this.height.value }, pixel);
    return animationFrameAt(chosen === 0 ? animations : [animations[chosen - 2]], pixel);
  }

  private showFields(): void {
    this.source.show(["Any animation", "A grid", ...this.animations.map(({ name }) => name)], [this.chosen]);
    this.sourceField.hidden = this.animations.length === 0;
    for (const field of [this.width, this.height]) field.element.hidden = !this.isGrid;
  }
}

import type { AnmAnimation, AnmFrame } from "../../../runner/formats/sprites/anm.ts";
import type { ImagePart } from "../../../runner/formats/sprites/content-meta.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { iconButton } from "../../ui/icons.ts";
import { showQuickPick } from "../../ui/quick-pick.ts";
import { Choice, labelled, NumberField, spacer } from "../fields.ts";
import { animationCode } from "../load-code.ts";
import { FrameStrip } from "./frame-strip.ts";
import type { Box, Layout, Mode, SheetEditing } from "./mode.ts";
import { NameField, RectFields } from "./record-fields.ts";
import { checkName, freeNames } from "./sheet-edits.ts";

const MODES = [0, 1, 2] as const;
const MODE_LABELS = ["Once", "Loop", "Back and forth"];
const FIRST_STEPS = 6;
const STEPS_RANGE = { min: 0, max: 1_000_000 };

/** Building animations, frame by frame. */
export class AnimationsMode implements Mode {
  readonly title = "Animations";
  readonly element: HTMLElement;
  readonly strip: FrameStrip;
  private readonly list = new Choice(
    "Animations",
    ([index]) => this.select(this.editing.sheet.animations[index]),
    "single",
  );
  private readonly name = new NameField((name) => this.rename(name));
  private readonly mode = new Choice("Plays", ([index]) => this.change({ mode: MODES[index] }));
  private readonly steps = new NumberField("Steps", FIRST_STEPS, STEPS_RANGE, (duration) =>
    this.changeFrames({ duration }, "steps"),
  );
  private readonly rect = new RectFields((changes, gesture) => this.changeFrames(changes, gesture));
  private readonly frameTitle = el("h3");
  private readonly frameButtons = [
    iconButton("arrow-left", "Move the frame earlier", () => this.moveFrame(-1)),
    iconButton("arrow-right", "Move the frame later", () => this.moveFrame(1)),
    iconButton("close", "Delete the frame", () => this.removeFrame()),
  ];
  private readonly removeButton = iconButton("trash", "Delete the animation", () => this.remove());
  private readonly form: HTMLElement;
  private readonly hint = el("small");
  private currentName = "";
  private frameIndex: number | undefined;
  /** Whether the next sprite to be picked starts a new animation, as one cannot be without frames. */
  private isStarting = false;

  constructor(private readonly editing: SheetEditing) {
    this.strip = new FrameStrip(editing.pictures, {
      select: (index) => this.select(this.current, index === this.frameIndex ? undefined : index),
      move: (by) => this.moveFrame(by),
      remove: () => this.removeFrame(),
    });
    const start = button("New", () => this.select(undefined), "small");
    const addFrame = button("Add frame…", () => this.chooseSprite(), "small");
    const actions = el("div", { className: "actions" }, start, addFrame, spacer(), this.removeButton);
    const frameBar = el("div", { className: "actions" }, this.frameTitle, spacer(), ...this.frameButtons);
    const fields = [
      this.name.element,
      labelled("Plays", this.mode.element),
      frameBar,
      this.steps.element,
      this.rect.element,
    ];
    this.form = el("div", { className: "details" }, ...fields);
    this.element = el("div", { className: "sheet-panel" }, actions, this.list.element, this.form, this.hint);
    this.list.element.onkeydown = ({ key }) => void (key === "Delete" && this.remove());
  }

  /** Makes a looping animation of these parts, ready to be named. */
  create(parts: readonly ImagePart[]): void {
    const { sheet } = this.editing;
    const [name] = freeNames(sheet.animations, "animation", 1);
    const frames = parts.map((part) => frameOf(part, FIRST_STEPS));
    [this.currentName, this.frameIndex, this.isStarting] = [name, undefined, false];
    this.editing.edit({ ...sheet, animations: [...sheet.animations, { name, mode: 1, frames }] });
    this.name.startTyping();
  }

  render(): Layout {
    const { sheet, image, location } = this.editing;
    const { current } = this;
    if (this.frameIndex !== undefined && !current?.frames[this.frameIndex]) this.frameIndex = undefined;
    const frame = this.frameIndex === undefined ? undefined : current?.frames[this.frameIndex];
    this.renderControls(current, frame);
    const sprites = sheet.sprites.filter((sprite) => sprite.image === image);
    const frames = current?.frames.filter((other) => other.image === image && other !== frame) ?? [];
    const boxes: Box[] = [
      ...sprites.map(
        (sprite): Box => ({ rect: sprite, label: sprite.name, look: "faint", pick: () => this.addFrame(sprite) }),
      ),
      ...frames.map((rect): Box => ({ rect, look: "plain" })),
    ];
    if (frame?.image === image) {
      const change = this.changeFrames.bind(this);
      boxes.push({ rect: frame, label: this.frameTitle.textContent, look: "selected", change });
    }
    return {
      boxes,
      draw: (rect) => this.addFrame({ ...rect, image }),
      pickNothing: () => this.select(current),
      remove: () => this.removeFrame(),
      code: current && animationCode(location, current.name),
    };
  }

  private get current(): AnmAnimation | undefined {
    const { animations } = this.editing.sheet;
    return this.isStarting ? undefined : (animations.find(({ name }) => name === this.currentName) ?? animations[0]);
  }

  private renderControls(current: AnmAnimation | undefined, frame: AnmFrame | undefined): void {
    const { animations } = this.editing.sheet;
    this.list.show(
      animations.map(({ name }) => name),
      current ? [animations.indexOf(current)] : [],
    );
    this.strip.show(current, this.frameIndex);
    this.form.hidden = this.removeButton.disabled = !current;
    this.rect.element.hidden = !frame;
    this.hint.hidden = frame !== undefined;
    this.hint.textContent = `Click a sprite, or drag on the image, to ${current ? "add a frame" : "start an animation"}.`;
    if (!current) return;
    this.name.show(current.name);
    this.mode.show(MODE_LABELS, [current.mode]);
    this.frameTitle.textContent = this.frameIndex === undefined ? "All frames" : `Frame ${this.frameIndex + 1}`;
    for (const frameButton of this.frameButtons) frameButton.hidden = !frame;
    this.steps.value = (frame ?? current.frames[0]).duration;
    if (frame) this.rect.show(frame);
  }

  private select(animation: AnmAnimation | undefined, frameIndex?: number): void {
    if (animation && (animation !== this.current || frameIndex !== undefined)) {
      this.editing.image = animation.frames[frameIndex ?? 0].image;
    }
    [this.currentName, this.frameIndex, this.isStarting] = [animation?.name ?? "", frameIndex, !animation];
    this.editing.render();
  }

  private change(changes: Partial<AnmAnimation>, gesture?: string): void {
    const [{ sheet }, { current }] = [this.editing, this];
    if (!current) return;
    const animations = sheet.animations.map((other) => (other === current ? { ...other, ...changes } : other));
    this.currentName = changes.name ?? current.name;
    this.editing.edit({ ...sheet, animations }, gesture && `${gesture} ${current.name} ${this.frameIndex}`);
  }

  private rename(name: string): string | undefined {
    const problem = checkName(
      this.editing.sheet.animations.filter((other) => other !== this.current),
      name,
    );
    if (!problem) this.change({ name });
    return problem;
  }

  private remove(): void {
    const [{ sheet }, { current }] = [this.editing, this];
    if (current) this.editing.edit({ ...sheet, animations: sheet.animations.filter((other) => other !== current) });
  }

  private chooseSprite(): void {
    const { sprites } = this.editing.sheet;
    const items = sprites.map((sprite) => ({
      label: sprite.name,
      icon: "file-media",
      run: () => this.addFrame(sprite),
    }));
    showQuickPick("Find the sprite to add as a frame", items);
  }

  private addFrame(part: ImagePart): void {
    const frames = this.current?.frames;
    if (frames) this.change({ frames: [...frames, frameOf(part, frames[frames.length - 1].duration)] });
    else this.create([part]);
  }

  /** Changes the selected frame, or all of them if none is. */
  private changeFrames(changes: Partial<AnmFrame>, gesture?: string): void {
    const frames = this.current?.frames.map((frame, at) =>
      at === (this.frameIndex ?? at) ? { ...frame, ...changes } : frame,
    );
    if (frames) this.change({ frames }, gesture);
  }

  private moveFrame(by: number): void {
    const [frames, from] = [this.current?.frames, this.frameIndex];
    if (from === undefined || !frames?.[from + by]) return;
    this.frameIndex = from + by;
    this.change({ frames: frames.toSpliced(from, 1).toSpliced(from + by, 0, frames[from]) });
  }

  private removeFrame(): void {
    const [frames, index] = [this.current?.frames, this.frameIndex];
    if (index === undefined || !frames) return;
    this.frameIndex = Math.min(index, frames.length - 2);
    if (frames.length === 1) this.remove();
    else this.change({ frames: frames.toSpliced(index, 1) });
  }
}

function frameOf({ image, x, y, w, h }: ImagePart, duration: number): AnmFrame {
  return { image, x, y, w, h, duration };
}

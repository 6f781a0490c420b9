import type { AnmAnimation, AnmFrame } from "../../../runner/formats/sprites/anm.ts";
import { el, indexAfterKey, keepChildren } from "../../../runner/web/dom.ts";
import { iconButton, setIconButton } from "../../ui/icons.ts";
import { contextOf, drawPart } from "../image/canvas.ts";
import type { Pictures } from "./pictures.ts";
import { frameAfter, stepsOf } from "./sheet-edits.ts";

const [PREVIEW_SIDE, THUMBNAIL_SIDE] = [72, 48];
const STEPS_PER_MS = 60 / 1000;
/** An animation that plays once rests for so many steps, and is then shown again. */
const REST_STEPS = 45;

export interface FrameActions {
  select(index: number): void;
  move(by: number): void;
  remove(): void;
}

/** An animation as it plays, at one step a frame of the game, and its frames in a row. */
export class FrameStrip {
  private readonly preview = el("canvas", {
    className: "checkered",
    role: "img",
    width: PREVIEW_SIDE,
    height: PREVIEW_SIDE,
  });
  private readonly pauseButton = iconButton("debug-pause", "Pause the animation", () => this.setPaused(!this.isPaused));
  private readonly row = el("div", {
    className: "frames",
    role: "listbox",
    ariaLabel: "Frames",
    ariaOrientation: "horizontal",
  });
  readonly element = el("div", { className: "frame-strip", hidden: true }, this.preview, this.pauseButton, this.row);
  private readonly thumbnails: HTMLCanvasElement[] = [];
  private animation: AnmAnimation | undefined;
  private selected: number | undefined;
  private isPaused = false;
  private request = 0;
  private readonly observer = new IntersectionObserver((entries) => {
    cancelAnimationFrame(this.request);
    if (entries.at(-1)?.isIntersecting) this.play(performance.now());
  });

  constructor(
    private readonly pictures: Pictures,
    private readonly actions: FrameActions,
  ) {
    this.observer.observe(this.preview);
    this.setPaused(matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  show(animation: AnmAnimation | undefined, selected?: number): void {
    const hadFocus = this.row.contains(document.activeElement);
    [this.animation, this.selected, this.element.hidden] = [animation, selected, !animation];
    if (!animation) return;
    this.preview.ariaLabel = `${animation.name}, playing`;
    const thumbnails = keepChildren(this.row, this.thumbnails, animation.frames.length, (index) =>
      this.thumbnail(index),
    );
    for (const [index, canvas] of thumbnails.entries()) {
      canvas.ariaSelected = `${index === selected}`;
      canvas.tabIndex = index === (selected ?? 0) ? 0 : -1;
      this.draw(canvas, animation, animation.frames[index]);
    }
    if (hadFocus) thumbnails[selected ?? 0].focus();
  }

  dispose(): void {
    this.observer.disconnect();
    cancelAnimationFrame(this.request);
  }

  private setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    setIconButton(this.pauseButton, isPaused ? "play" : "debug-pause", `${isPaused ? "Play" : "Pause"} the animation`);
  }

  private play(time: number): void {
    this.request = requestAnimationFrame((next) => this.play(next));
    const { animation } = this;
    if (!animation) return;
    const steps = Math.floor(time * STEPS_PER_MS);
    const playing = frameAfter(animation, animation.mode === 0 ? steps % (stepsOf(animation) + REST_STEPS) : steps);
    this.draw(this.preview, animation, animation.frames[this.isPaused ? (this.selected ?? 0) : playing]);
  }

  /** All of an animation's frames are drawn at one scale, which is whole if it enlarges them. */
  private draw(canvas: HTMLCanvasElement, { frames }: AnmAnimation, frame: AnmFrame): void {
    const side = canvas.width;
    const room = side / Math.max(1, ...frames.flatMap(({ w, h }) => [Math.abs(w), Math.abs(h)]));
    const scale = room > 1 ? Math.floor(room) : room;
    const margin = (length: number): number => Math.floor((side - Math.abs(length) * scale) / 2);
    contextOf(canvas).clearRect(0, 0, side, side);
    drawPart(canvas, this.pictures.get(frame.image).canvas, frame, { x: margin(frame.w), y: margin(frame.h) }, scale);
  }

  private thumbnail(index: number): HTMLCanvasElement {
    const onkeydown = (event: KeyboardEvent): void => {
      const next = indexAfterKey(event.key, index, this.thumbnails.length, "x");
      if (event.key === "Delete") this.actions.remove();
      else if (event.key === " " || event.key === "Enter") this.actions.select(index);
      else if (next === undefined) return;
      else if (event.shiftKey) this.actions.move(next - index);
      else this.actions.select(next);
      event.preventDefault();
    };
    const names = { className: "checkered", role: "option", ariaLabel: `Frame ${index + 1}` };
    const onclick = (): void => this.actions.select(index);
    return el("canvas", { ...names, width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE, onclick, onkeydown });
  }
}

import { cropImage } from "../../../runner/formats/image/rgba-image.ts";
import { isAseprite, type Sheet, type SheetFrame } from "../../../runner/formats/sprites/kinds.ts";
import { readSheet } from "../../../runner/formats/sprites/readers.ts";
import { countOf } from "../../ui/format.ts";
import { animationCode, anmCode, spriteCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { Preview, projectFiles } from "./preview.ts";

const STEP_MS = 1000 / 60;

/** The preview of an .aseprite file or a JSON sheet: each of its animations playing, and each of its sprites. */
export class SpriteTool implements Tool {
  private readonly preview = new Preview("Animation or sprite", () => this.showChosen());
  readonly element = this.preview.element;
  private sheet: Sheet = { pages: [], sprites: [], animations: [] };
  private facts = "";
  private warnings: string[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    this.warnings = [];
    const files = projectFiles(
      this.host,
      (text) => this.warnings.push(text),
      () => this.show(bytes),
    );
    this.sheet = readSheet(bytes, this.host.name, files);
    const { sprites, animations } = this.sheet;
    const kind = isAseprite(bytes) ? "Aseprite file" : "Sheet";
    this.facts = `${kind} of ${countOf(sprites.length, "sprite")} and ${countOf(animations.length, "animation")}`;
    this.preview.offer([...animations.map(({ name }) => `▶ ${name}`), ...sprites.map(({ name }) => name)]);
    this.showChosen();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.preview.stage.dispose();
  }

  private showChosen(): void {
    const { preview, sheet, host } = this;
    clearTimeout(this.timer);
    const animation = sheet.animations.at(preview.chosen);
    const sprite = sheet.sprites[Math.max(0, preview.chosen - sheet.animations.length)];
    if (animation) this.play(animation, 0);
    else this.showFrame(sprite);
    preview.say(
      animation ? countOf(animation.frames.length, "frame") : `${sprite.rect.w} × ${sprite.rect.h}`,
      this.warnings,
    );
    const use = animation ? animationCode(host.location, animation.name) : spriteCode(host.location, sprite.name);
    host.describe(this.facts, anmCode(host.location, "smAnmFile"), use);
  }

  private play(animation: Sheet["animations"][number], index: number): void {
    const { frames, durations } = animation;
    if (index === 0 || this.element.offsetParent) this.showFrame(frames[index]);
    if (frames.length === 1 || matchMedia("(prefers-reduced-motion)").matches) return;
    this.timer = setTimeout(
      () => this.play(animation, (index + 1) % frames.length),
      Math.max(1, durations[index]) * STEP_MS,
    );
  }

  private showFrame({ page, rect: { x, y, w, h } }: SheetFrame): void {
    if (w * h > 0) this.preview.stage.show(cropImage(this.sheet.pages[page], x, y, w, h));
  }
}

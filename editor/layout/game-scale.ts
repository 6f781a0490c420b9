import { el } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";
import type { Size } from "../assets/geometry.ts";
import { type MenuItem, showMenu } from "../ui/dialog.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";
import { divider } from "../ui/splitter.ts";
import { type Arrangement, type Plan, planLayout } from "./plan.ts";

const SIZE_SETTING = "game-size";

function percent(scale: number): string {
  return `${Math.round(scale * 100)}%`;
}

/** The last game's size, so that the panes do not jump when it has loaded again. */
function rememberedSize(): Size {
  const [, width = 640, height = 480] = /^([1-9]\d{0,4})x([1-9]\d{0,4})$/.exec(readSetting(SIZE_SETTING) ?? "") ?? [];
  return { width: Number(width), height: Number(height) };
}

/** The scale at which the game is shown, and the controls with which the user overrules it. */
export class GameScale {
  /** A new plan is needed. */
  readonly changed = new Signal();
  readonly button: HTMLElement = el("button", {
    className: "scale-button",
    ariaHasPopup: "menu",
    onclick: () => showMenu(this.button, this.menu()),
  });
  private readonly dividers: HTMLElement[] = [];
  /** By the name of their setting, as storage may be blocked. */
  private readonly choices = new Map<string, number | undefined>();
  private game = rememberedSize();
  private setting = "";
  private latest: Pick<Plan, "scale" | "scales"> = { scale: 1, scales: [] };

  setGame({ width, height }: Size): void {
    if (width === this.game.width && height === this.game.height) return;
    this.game = { width, height };
    writeSetting(SIZE_SETTING, `${width}x${height}`);
    this.changed.emit();
  }

  plan(arrangement: Arrangement, panelHeight: number): Plan {
    const { game } = this;
    this.setting = `scale.${arrangement}.${game.width}x${game.height}`;
    const window = { width: innerWidth, height: innerHeight };
    const { chosenScale } = this;
    const plan = planLayout({ arrangement, window, density: devicePixelRatio, game, panelHeight, chosenScale });
    this.latest = plan;
    this.button.textContent = percent(plan.scale);
    this.button.title = this.button.ariaLabel = `Scale: ${game.width} × ${game.height} at ${percent(plan.scale)}`;
    for (const bar of this.dividers) {
      bar.ariaValueNow = `${Math.round(plan.scale * 100)}`;
      bar.ariaValueMax = `${Math.round(Math.max(plan.scale, ...plan.scales) * 100)}`;
    }
    return plan;
  }

  /** A bar beside or under the game. `lengthAt` is the picture's width or height if the bar were at the pointer. */
  divider(name: string, edge: "left" | "bottom", lengthAt: (pointer: PointerEvent) => number): HTMLElement {
    const bar = divider(name, edge, {
      drag: (pointer) =>
        this.choose(
          (Math.max(lengthAt(pointer), 1) * devicePixelRatio) / this.game[edge === "left" ? "width" : "height"],
        ),
      step: (direction) => {
        const { scale, scales } = this.latest;
        const next = direction > 0 ? scales.find((each) => each > scale) : scales.findLast((each) => each < scale);
        if (next) this.choose(next);
      },
      reset: () => this.choose(undefined),
    });
    this.dividers.push(bar);
    return bar;
  }

  private get chosenScale(): number | undefined {
    if (this.choices.has(this.setting)) return this.choices.get(this.setting);
    const stored = Number(readSetting(this.setting));
    return stored > 0 ? stored : undefined;
  }

  private choose(scale: number | undefined): void {
    this.choices.set(this.setting, scale);
    writeSetting(this.setting, scale?.toString());
    this.changed.emit();
  }

  private menu(): MenuItem[][] {
    const item = (label: string, scale: number | undefined): MenuItem => ({
      label,
      icon: scale === this.chosenScale ? "check" : "blank",
      run: () => this.choose(scale),
    });
    return [
      [item("Automatic", undefined), item("As large as fits", Number.POSITIVE_INFINITY)],
      this.latest.scales.map((scale) => item(percent(scale), scale)),
    ];
  }
}

import type { Preset } from "jsfxr";
import { button, el } from "../../../runner/web/dom.ts";
import { Choice, labelled, spacer, toolbar } from "../fields.ts";
import { type Effect, leastOf, mutatedEffect, presetEffect, SLIDERS, WAVES } from "./effect.ts";

const PRESETS: readonly (readonly [string, Preset])[] = [
  ["Coin", "pickupCoin"],
  ["Laser", "laserShoot"],
  ["Explosion", "explosion"],
  ["Power-up", "powerUp"],
  ["Hit", "hitHurt"],
  ["Jump", "jump"],
  ["Blip", "blipSelect"],
  ["Click", "click"],
  ["Synth", "synth"],
  ["Random", "random"],
];

/** The presets and sliders of the sound-effect generator. */
export class EffectPanel {
  readonly element: HTMLElement;
  private readonly wave = new Choice("Wave", ([index]) => this.changed({ ...this.effect, wave_type: index }));
  private readonly sliders = new Map<string, { input: HTMLInputElement; number: HTMLElement }>();
  private effect: Effect = {};

  constructor(private readonly changed: (effect: Effect, gesture?: string) => void) {
    const presets = PRESETS.map(([label, preset]) => button(label, () => changed(presetEffect(preset)), "small"));
    const mutate = button("Mutate", () => changed(mutatedEffect(this.effect)), "small primary");
    mutate.title = "Change every setting a little, by chance";
    const groups = Object.entries(SLIDERS).map(([title, group]) => {
      const rows = Object.entries(group).map(([key, label]) => this.slider(key, title, label));
      return el("section", {}, el("h3", {}, title), ...rows);
    });
    const bar = toolbar("Presets", ...presets, spacer(), labelled("Wave", this.wave.element), mutate);
    const sliders = el("div", { className: "asset-page" }, el("div", { className: "sliders" }, ...groups));
    this.element = el("div", { className: "asset-tool" }, bar, sliders);
  }

  show(effect: Effect): void {
    this.effect = effect;
    this.wave.show(WAVES, [effect.wave_type]);
    for (const [key, { input, number }] of this.sliders) {
      input.value = `${effect[key]}`;
      number.textContent = effect[key].toFixed(2);
    }
  }

  private slider(key: string, group: string, label: string): HTMLElement {
    const range = { type: "range", min: `${leastOf(key)}`, max: "1", step: "0.01" };
    const input = el("input", { ...range, ariaLabel: `${group}: ${label}` });
    const number = el("small", { ariaHidden: "true" });
    input.oninput = () => {
      number.textContent = input.valueAsNumber.toFixed(2);
    };
    input.onchange = () => this.changed({ ...this.effect, [key]: input.valueAsNumber }, key);
    this.sliders.set(key, { input, number });
    return el("label", {}, el("span", {}, label), input, number);
  }
}

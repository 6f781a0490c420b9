import { messageOf } from "../../../runner/base/errors.ts";
import { readSound } from "../../../runner/formats/sound/read.ts";
import type { Sound } from "../../../runner/formats/sound/sound.ts";
import { el } from "../../../runner/web/dom.ts";
import { icon } from "../../ui/icons.ts";
import { toolFeatures } from "../features.ts";
import { soundCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { decodeSound } from "./decode.ts";
import { type Effect, effectIn, encodeEffect } from "./effect.ts";
import { EffectPanel } from "./effect-panel.ts";
import { formatSeconds, SoundPlayer } from "./sound-player.ts";

/** The preview of a sound, with the generator under it if the sound came from there. */
export class SoundTool implements Tool {
  private readonly player = new SoundPlayer();
  private readonly generator = new EffectPanel((effect, gesture) => this.generate(effect, gesture));
  private readonly reason = el("p");
  private readonly problem = el("div", { className: "banner danger", role: "alert" }, icon("warning"), this.reason);
  readonly element = el("div", { className: "asset-tool" }, this.problem, this.player.element, this.generator.element);
  private decoding = new AbortController();
  /** What the generator has just made, which is played as soon as it is shown. */
  private fresh: Uint8Array | undefined;

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const [sound, effect] = [readSound(bytes, this.host.name, toolFeatures()), effectIn(bytes)];
    this.generator.element.hidden = !effect;
    if (effect) this.generator.show(effect);
    const format = `${sound.channels === 1 ? "mono" : "stereo"} ${sound.format}`;
    const loop = sound.loop ? ` · loops from ${formatSeconds(sound.loop.start / sound.rate)}` : "";
    const facts = `${formatSeconds(sound.length / sound.rate)} · ${sound.rate / 1000} kHz ${format}${loop}`;
    this.host.describe(facts, ...soundCode(this.host.location, sound.loop !== undefined));
    void this.load(sound, bytes === this.fresh);
    this.fresh = undefined;
  }

  dispose(): void {
    this.decoding.abort();
    this.player.stop();
  }

  private generate(effect: Effect, gesture?: string): void {
    this.fresh = encodeEffect(effect);
    this.host.save(this.fresh, gesture);
  }

  private async load(sound: Sound, plays: boolean): Promise<void> {
    this.decoding.abort();
    this.decoding = new AbortController();
    const { signal } = this.decoding;
    this.problem.hidden = true;
    this.player.element.ariaBusy = "true";
    try {
      this.player.load(await decodeSound(sound, signal), sound.length / sound.rate);
      this.player.element.ariaBusy = null;
      if (plays) this.player.play();
    } catch (error) {
      if (signal.aborted) return;
      this.reason.textContent = messageOf(error);
      this.problem.hidden = false;
    }
  }
}

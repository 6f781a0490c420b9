import { rangeOf, type Settings } from "../../../runner/formats/song/settings.ts";
import { levelAt } from "../../../runner/formats/song/synth/notes.ts";
import { el, fill, svgPath } from "../../../runner/web/dom.ts";
import { clamp } from "../geometry.ts";

const TIMES = /(attack|decay|release)$/;
/** The most of the graph's width that each stage takes. A note is let go after the attack's and the decay's. */
const NOTE_WIDTHS = { attack: 0.27, decay: 0.43, release: 0.3 };
const DRUM_WIDTHS = { attack: 0.2, decay: 0.8, release: 0 };
const POINTS = 48;

export function isTime(setting: string): boolean {
  return TIMES.test(setting);
}

/** Where a value lies in its range, from 0 to 1. Short times get more room than long ones. */
export function shareOf(setting: string, value: number): number {
  const [least, most] = rangeOf(setting);
  return ((value - least) / (most - least)) ** (isTime(setting) ? 1 / 3 : 1);
}

export function valueOfShare(setting: string, share: number): number {
  const [least, most] = rangeOf(setting);
  const value = least + (most - least) * clamp(share, 0, 1) ** (isTime(setting) ? 3 : 1);
  return isTime(setting) ? Math.round(Number(value.toPrecision(2))) : Math.round(value);
}

type Stage = "attack" | "decay" | "release";

/** The shape of an envelope, with a handle to drag at each corner. The sliders do the same for the keyboard. */
export class EnvelopeGraph {
  private readonly curve = el("div");
  private readonly handles = {
    attack: this.handle("attack"),
    decay: this.handle("decay"),
    release: this.handle("release"),
  };
  private readonly plot = el("div", { className: "plot" }, this.curve, ...Object.values(this.handles));
  readonly element = el("div", { className: "envelope", ariaHidden: "true" }, this.plot);
  private prefix = "";
  /** Where each stage starts, as a share of the width. */
  private starts = { attack: 0, decay: 0, release: 0 };

  constructor(
    private readonly dragged: (changes: Settings) => void,
    private readonly dropped: () => void,
  ) {}

  /** `prefix` is that of a drum's settings, such as "kick.". A drum has no sustain and no release. */
  show(settings: Settings, prefix: string): void {
    this.prefix = prefix;
    const widthOf = (stage: Stage): number => this.widths[stage] * shareOf(stage, settings[prefix + stage]);
    const [attack, decay, release] = [widthOf("attack"), widthOf("decay"), prefix ? 1 : widthOf("release")];
    const sustain = prefix ? 0 : settings.sustain / 100;
    const held = this.widths.attack + this.widths.decay;
    this.starts = { attack: 0, decay: attack, release: held };
    const corners = { attack: [attack, 1], decay: [attack + decay, sustain], release: [held + release, 0] };
    for (const stage of ["attack", "decay", "release"] as const) {
      const [x, level] = corners[stage];
      Object.assign(this.handles[stage].style, { left: `${100 * x}%`, top: `${100 - 100 * level}%` });
    }
    this.handles.release.hidden = prefix !== "";
    const xs = [attack, attack + decay, held, ...Array.from({ length: POINTS }, (_, at) => (at + 1) / POINTS)];
    const shape = { attack, decay: decay || 1e-6, sustain, release: release || 1e-6 };
    const points = xs.sort((a, b) => a - b).map((x) => `${x},${1 - levelAt(shape, held, x)}`);
    fill(this.curve, svgPath("", "0 0 1 1", `M0,1 ${points.join(" ")} 1,1`));
  }

  private get widths(): Record<Stage, number> {
    return this.prefix ? DRUM_WIDTHS : NOTE_WIDTHS;
  }

  private handle(stage: Stage): HTMLElement {
    const handle = el("span", { title: stage === "decay" ? "Decay and sustain" : `Drag to set the ${stage}` });
    handle.onpointerdown = ({ pointerId }) => handle.setPointerCapture(pointerId);
    handle.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, bottom, width, height } = this.plot.getBoundingClientRect();
      const time = valueOfShare(stage, ((clientX - left) / width - this.starts[stage]) / this.widths[stage]);
      const sustain = valueOfShare("sustain", (bottom - clientY) / height);
      this.dragged({ [this.prefix + stage]: time, ...(stage === "decay" && !this.prefix && { sustain }) });
    };
    handle.onlostpointercapture = () => this.dropped();
    return handle;
  }
}

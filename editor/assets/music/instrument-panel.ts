import { DRUMS, defaultsOf, INSTRUMENTS, rangeOf, type Settings } from "../../../runner/formats/song/settings.ts";
import { drumAt, keyOfDrum, settingsOf } from "../../../runner/formats/song/song.ts";
import { el } from "../../../runner/web/dom.ts";
import { Choice } from "../fields.ts";
import { EnvelopeGraph, isTime, shareOf, valueOfShare } from "./envelope-graph.ts";
import type { OpenSong } from "./open-song.ts";
import { MIX_SETTINGS, withInstrument, withSettings } from "./song-edits.ts";
import type { Transport } from "./transport.ts";

/** A slider shows if the instrument, or the kit's drum, has its setting. */
const SOUND_SETTINGS = ["attack", "decay", "sustain", "release", "bright", "vibrato", "tune", "level"];
const TIME_POSITIONS = 100;

function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

function valueText(setting: string, value: number): string {
  if (isTime(setting)) return value < 1000 ? `${value} ms` : `${(value / 1000).toFixed(1)} s`;
  if (setting === "pan" && value !== 0) return `${Math.abs(value)} ${value < 0 ? "L" : "R"}`;
  return setting === "tune" && value > 0 ? `+${value}` : `${value}`;
}

interface Slider {
  readonly row: HTMLElement;
  readonly input: HTMLInputElement;
  readonly text: HTMLElement;
}

/** The open channel's instrument, its envelope, and its place in the mix. */
export class InstrumentPanel {
  readonly element: HTMLElement;
  private readonly instrument = new Choice("Instrument", ([index]) => {
    this.open.commit(withInstrument(this.open.song, this.open.choices.channel, INSTRUMENTS[index]));
    this.sound();
  });
  private readonly drum = new Choice("Drum", ([index]) => {
    this.open.choose({ cursor: { ...this.open.choices.cursor, key: keyOfDrum(DRUMS[index]) } });
    this.sound();
  });
  private readonly graph = new EnvelopeGraph(
    (changes) => this.draft(changes),
    () => this.commit(),
  );
  private readonly sliders = new Map<string, Slider>();
  private shown: readonly unknown[] = [];

  /** `menuButton` goes beside the instrument. */
  constructor(
    private readonly open: OpenSong,
    private readonly transport: Transport,
    menuButton: HTMLElement,
  ) {
    const groups = [SOUND_SETTINGS, MIX_SETTINGS].map((names) =>
      el("div", { className: "settings" }, ...names.map((name) => this.slider(name))),
    );
    const header = el("header", {}, this.instrument.element, this.drum.element, menuButton);
    const names = { role: "group", ariaLabel: "Sound of the channel" };
    this.element = el("div", { className: "instrument", ...names }, header, this.graph.element, ...groups);
  }

  show(): void {
    const { channel, isKit, choices } = this.open;
    const { prefix } = this;
    if (this.shown[0] === channel && this.shown[1] === prefix) return;
    this.shown = [channel, prefix];
    const settings = settingsOf(channel);
    this.instrument.show(INSTRUMENTS.map(capitalised), [INSTRUMENTS.indexOf(channel.instrument)]);
    this.drum.element.hidden = !isKit;
    if (isKit) this.drum.show(DRUMS, [DRUMS.indexOf(drumAt(choices.cursor.key))]);
    this.graph.show(settings, prefix);
    for (const [name, { row, input, text }] of this.sliders) {
      const value = settings[this.keyOf(name)];
      row.hidden = value === undefined;
      if (value === undefined) continue;
      // Several positions give the same short time, and the arrow keys must get past them.
      if (this.valueOf(name, input) !== value)
        input.value = `${isTime(name) ? shareOf(name, value) * TIME_POSITIONS : value}`;
      text.textContent = input.ariaValueText = valueText(name, value);
    }
  }

  private get prefix(): string {
    return this.open.isKit ? `${drumAt(this.open.choices.cursor.key)}.` : "";
  }

  private keyOf(name: string): string {
    return MIX_SETTINGS.includes(name) ? name : this.prefix + name;
  }

  private valueOf(name: string, { valueAsNumber }: HTMLInputElement): number {
    return isTime(name) ? valueOfShare(name, valueAsNumber / TIME_POSITIONS) : valueAsNumber;
  }

  private slider(name: string): HTMLElement {
    const [min, max] = isTime(name) ? [0, TIME_POSITIONS] : rangeOf(name);
    const label = capitalised(name);
    const input = el("input", {
      type: "range",
      min: `${min}`,
      max: `${max}`,
      ariaLabel: label,
      title: "Double-click to reset",
    });
    input.oninput = () => this.draft({ [this.keyOf(name)]: this.valueOf(name, input) });
    input.onchange = () => this.commit(name);
    input.ondblclick = () => {
      this.draft({ [this.keyOf(name)]: defaultsOf(this.open.channel.instrument)[this.keyOf(name)] });
      this.commit(name);
    };
    // A drag that ends where it began gives no change event, and would leave its draft open.
    input.onpointerup = () => this.open.commit(this.open.song, {}, name);
    const text = el("small", { ariaHidden: "true" });
    const row = el("label", {}, el("span", {}, label), input, text);
    this.sliders.set(name, { row, input, text });
    return row;
  }

  private draft(changes: Settings): void {
    this.open.draft(withSettings(this.open.saved, this.open.choices.channel, changes));
  }

  private commit(gesture?: string): void {
    this.open.commit(this.open.song, {}, gesture);
    this.sound();
  }

  /** A song that is playing shows the change better than one note would. */
  private sound(): void {
    const { open, transport } = this;
    const seconds = 0.4 + (settingsOf(open.channel).attack ?? 0) / 1000;
    if (!transport.isPlaying) transport.sound([open.newNote(open.choices.cursor)], { takesOver: true, seconds });
  }
}

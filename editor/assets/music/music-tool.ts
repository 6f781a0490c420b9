import { messageOf } from "../../../runner/base/errors.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import {
  SONG_LIMITS,
  type Song,
  secondsBefore,
  TICKS_PER_BEAT,
  tickSeconds,
} from "../../../runner/formats/song/song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { el } from "../../../runner/web/dom.ts";
import { showMenu } from "../../ui/dialog.ts";
import { icon, iconButton, setIconButton } from "../../ui/icons.ts";
import { attempt, notify } from "../../ui/notices.ts";
import { Choice, labelled, NumberField, spacer, toolbar } from "../fields.ts";
import { songCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { ChannelList, hueOfChannel } from "./channel-list.ts";
import { exportWav } from "./export-wav.ts";
import { InstrumentPanel } from "./instrument-panel.ts";
import { songFromMidi } from "./midi/from-midi.ts";
import { OpenSong } from "./open-song.ts";
import { OrderStrip } from "./order-strip.ts";
import { PianoRoll } from "./roll/piano-roll.ts";
import { encodeSong, withTempo } from "./song-edits.ts";
import { Transport } from "./transport.ts";

/** Each with its number of steps in a beat. */
const GRIDS = Object.entries({ "1/4": 1, "1/8": 2, "1/16": 4, "1/32": 8, "1/8 triplet": 3, "1/16 triplet": 6 });
const TEMPOS = { min: SONG_LIMITS.slowest, max: SONG_LIMITS.fastest, fractions: true };

function clockText(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

/** In a narrow pane, only its icon shows. */
function fileButton(iconName: string, label: string, onclick: () => void): HTMLElement {
  const properties = { className: "button small file-button", ariaLabel: label, title: label, onclick };
  return el("button", properties, icon(iconName), el("span", { className: "label" }, label));
}

/** The editor of a song: its patterns in order, a piano roll of one, and the channels with their instruments. */
export class MusicTool implements Tool {
  readonly element: HTMLElement;
  private readonly open = new OpenSong((song, gesture) => this.save(song, gesture));
  private readonly transport = new Transport(this.open);
  private readonly roll = new PianoRoll(this.open, this.transport);
  private readonly order = new OrderStrip(this.open, () => this.transport.seek());
  private readonly channels = new ChannelList(this.open);
  private readonly channelButton = iconButton("kebab-vertical", "Channel actions", () =>
    this.channels.showMenu(this.channelButton),
  );
  private readonly instrument = new InstrumentPanel(this.open, this.transport, this.channelButton);
  private readonly playButton = iconButton("play", "Play the song", () => this.transport.toggle());
  private readonly repeatButton = iconButton("sync", "Repeat this pattern", () => {
    this.open.choose({ repeatsPattern: !this.open.choices.repeatsPattern });
  });
  private readonly clock = el("small", { className: "clock" });
  private readonly tempo = new NumberField("Tempo", 120, TEMPOS, (tempo) =>
    this.open.commit(withTempo(this.open.song, tempo), {}, "tempo"),
  );
  private readonly grid = new Choice("Grid", ([index]) => {
    const grid = TICKS_PER_BEAT / GRIDS[index][1];
    const { tick, key } = this.open.choices.cursor;
    this.open.choose({ grid, length: grid, cursor: { tick: tick - (tick % grid), key } });
  });
  private bytes: Uint8Array | undefined;

  constructor(private readonly host: ToolHost) {
    const exportButton: HTMLElement = fileButton("desktop-download", "Export WAV", () =>
      this.offerExports(exportButton),
    );
    this.playButton.classList.add("play");
    this.playButton.ariaKeyShortcuts = "Space";
    const bar = toolbar(
      "Song",
      this.playButton,
      this.repeatButton,
      this.clock,
      this.tempo.element,
      labelled("Grid", this.grid.element),
      this.roll.zoomControls,
      spacer(),
      fileButton("piano", "Import MIDI…", () => this.chooseMidi()),
      exportButton,
    );
    const side = el("div", { className: "music-side" }, this.channels.element, this.instrument.element);
    const body = el("div", { className: "music-body" }, this.roll.element, side);
    this.element = el("div", { className: "asset-tool music" }, bar, this.order.element, body);
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    this.giveKeysToRoll();
    this.open.changed.listen(() => this.render());
    this.transport.moved.listen(() => this.followPlaying());
  }

  show(bytes: Uint8Array): void {
    if (bytes !== this.bytes) {
      this.open.load(readSong(bytes, this.host.name));
      // The tab was given the focus before its tool was there.
      if (!this.bytes && document.activeElement === this.element.closest(".asset")) this.roll.focus();
      this.bytes = bytes;
    }
  }

  dispose(): void {
    this.transport.stop();
    this.roll.dispose();
  }

  /** After the pointer has worked a control, Space must play and letters be notes, and not choose from a list. */
  private giveKeysToRoll(): void {
    let isPointing = false;
    const listen = (type: string, listener: (event: Event) => void): void =>
      this.element.addEventListener(type, listener, { capture: true });
    const giveFrom =
      (controls: string) =>
      (event: Event): void => {
        if (isPointing && event.target instanceof Element && event.target.closest(controls)) this.roll.focus();
      };
    for (const type of ["pointerdown", "keydown"]) {
      listen(type, () => {
        isPointing = type === "pointerdown";
      });
    }
    listen("click", giveFrom("button"));
    listen("change", giveFrom("select, [type=range]"));
  }

  private save(song: Song, gesture?: string): boolean {
    try {
      // A change that leaves the song as it was must not rewrite a file that was laid out by hand.
      if (songText(song) === songText(this.open.saved)) return true;
      this.bytes = encodeSong(song);
      this.host.save(this.bytes, gesture);
      return true;
    } catch (error) {
      notify("error", `The change was not made: ${messageOf(error)}.`);
      return false;
    }
  }

  private describe(): void {
    const { song } = this.open;
    const loop = song.loopStart ? `loops from ${clockText(secondsBefore(song, song.loopStart))}` : "loops";
    const facts = [`${clockText(secondsBefore(song))} song`, ...(song.loopStart === undefined ? [] : [loop])];
    this.host.describe(facts.join(" · "), songCode(this.host.location, song.loopStart !== undefined));
  }

  private render(): void {
    const { song, choices } = this.open;
    this.element.style.setProperty("--hue", `${hueOfChannel(choices.channel)}`);
    this.repeatButton.ariaPressed = `${choices.repeatsPattern}`;
    // A number that is being typed is left alone.
    if (this.tempo.value !== song.tempo) this.tempo.value = song.tempo;
    const grid = GRIDS.findIndex(([, steps]) => steps * choices.grid === TICKS_PER_BEAT);
    this.grid.show(
      GRIDS.map(([label]) => label),
      [grid],
    );
    for (const part of [this.order, this.channels, this.instrument, this.roll]) part.show();
    this.describe();
    this.showClock();
  }

  private followPlaying(): void {
    const { open, transport } = this;
    // Music from a tab that is out of sight would be hard to trace.
    if (transport.isPlaying && !this.element.offsetParent) transport.stop();
    if (transport.isPlaying) setIconButton(this.playButton, "debug-stop", "Stop the song");
    else setIconButton(this.playButton, "play", "Play the song");
    const { place } = transport;
    if (place && place.entry !== open.choices.entry && !open.choices.repeatsPattern && !this.isBusy) {
      open.choose({ entry: place.entry });
    }
    this.roll.showPlayhead(place?.entry === open.choices.entry ? place.tick : undefined);
    this.showClock();
  }

  /** Whether the user is in the middle of something that concerns the open pattern. */
  private get isBusy(): boolean {
    const isTyping = this.order.element.querySelector("input:focus") !== null;
    return this.roll.isDragging || isTyping || document.querySelector("dialog[open], .menu") !== null;
  }

  private showClock(): void {
    const { song, choices } = this.open;
    const { entry, tick } = this.transport.place ?? { entry: choices.entry, tick: choices.playFrom };
    const text = clockText(secondsBefore(song, entry) + tick * tickSeconds(song, song.patterns[song.order[entry]]));
    if (this.clock.textContent !== text) this.clock.textContent = text;
  }

  private onKey(event: KeyboardEvent): void {
    const isTaken = event.target instanceof Element && event.target.matches("button, select");
    if (event.key !== " " || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) this.transport.toggle();
  }

  private offerExports(at: HTMLElement): void {
    const { song } = this.open;
    const save = (loops: boolean) => (): Promise<void> => exportWav(song, this.host.name, loops);
    const once = { label: "Once through, to its end", icon: "desktop-download", run: save(false) };
    if (song.loopStart === undefined) void attempt(once.run);
    else showMenu(at, [[once, { label: "With loop points, for a game", icon: "sync", run: save(true) }]]);
  }

  private chooseMidi(): void {
    const input = el("input", { type: "file", accept: ".mid,.midi,.kar,.rmi" });
    input.onchange = () => attempt(() => input.files?.[0] && this.importMidi(input.files[0]));
    input.click();
  }

  private async importMidi(file: File): Promise<void> {
    const { song, warnings } = songFromMidi(new Uint8Array(await file.arrayBuffer()), file.name);
    this.open.commit(song, { entry: 0, channel: song.patterns[0].notes[0]?.channel ?? 0, muted: new Set() });
    this.transport.seek();
    this.roll.reveal();
    this.roll.focus();
    const done = `The song is now ${file.name}. Undo brings back what was here.`;
    notify(warnings.length > 0 ? "warning" : "info", [done, ...warnings].join(" "));
  }
}

import { type Pattern, SONG_LIMITS } from "../../../runner/formats/song/song.ts";
import { el, indexAfterKey, keepChildren } from "../../../runner/web/dom.ts";
import { askText, type MenuItem, showMenu } from "../../ui/dialog.ts";
import { iconButton } from "../../ui/icons.ts";
import { Choice, labelled, NumberField, toolbar } from "../fields.ts";
import { nameProblem } from "./channel-list.ts";
import type { OpenSong } from "./open-song.ts";
import {
  freeName,
  nextPatternName,
  withEntry,
  withMovedEntry,
  withoutEntry,
  withoutPattern,
  withPattern,
} from "./song-edits.ts";

/** The patterns in the order in which they are played, with the loop marked, and what changes them. */
export class OrderStrip {
  readonly element: HTMLElement;
  private readonly list = el("div", { className: "order", role: "radiogroup", ariaLabel: "Song order" });
  private readonly chips: HTMLElement[] = [];
  private readonly bars = new NumberField("Bars", 1, { min: 1, max: SONG_LIMITS.bars }, (bars) =>
    this.open.commit(withPattern(this.open.song, this.open.patternIndex, { bars })),
  );
  private readonly loop = new Choice("Loop", ([entry]) => this.loopFrom(entry));
  private shownEntry: number | undefined;
  private dragged: number | undefined;

  /** `jumped` is called when the user has gone to another place in the order. */
  constructor(
    private readonly open: OpenSong,
    private readonly jumped: () => void,
  ) {
    const add = iconButton("add", "Add a pattern", () => showMenu(add, this.additions()));
    const more = iconButton("kebab-vertical", "Pattern actions", () => showMenu(more, this.actions()));
    const patterns = el("div", { className: "order-box" }, this.list, add);
    this.element = toolbar("Patterns", patterns, labelled("Loop", this.loop.element), this.bars.element, more);
    this.list.onwheel = ({ deltaY }) => this.list.scrollBy(deltaY, 0);
  }

  show(): void {
    const { song, pattern, choices } = this.open;
    const { order, loopStart = order.length } = song;
    const names = order.map((index) => song.patterns[index].name);
    for (const [entry, chip] of keepChildren(this.list, this.chips, order.length, (at) => this.chip(at)).entries()) {
      const isOpen = entry === choices.entry;
      if (chip.textContent !== names[entry]) chip.textContent = names[entry];
      Object.assign(chip, {
        ariaLabel: `${entry + 1}: ${names[entry]}`,
        ariaChecked: `${isOpen}`,
        tabIndex: isOpen ? 0 : -1,
      });
      chip.classList.toggle("looped", entry >= loopStart);
      chip.classList.toggle("same", order[entry] === order[choices.entry]);
    }
    if (this.shownEntry !== choices.entry)
      this.chips[choices.entry].scrollIntoView({ block: "nearest", inline: "nearest" });
    this.shownEntry = choices.entry;
    const places = names.map((name, entry) => (names.indexOf(name) === entry ? name : `${name} (${entry + 1})`));
    this.loop.show(["all", ...places.slice(1).map((place) => `from ${place}`), "none"], [loopStart]);
    if (this.bars.value !== pattern.bars) this.bars.value = pattern.bars;
  }

  private chip(entry: number): HTMLElement {
    const chip = el("button", { role: "radio", draggable: true, onclick: () => this.goTo(entry) });
    chip.ondblclick = () => this.editPattern();
    chip.oncontextmenu = (event) => {
      event.preventDefault();
      this.goTo(entry);
      showMenu(event, this.actions());
    };
    chip.onkeydown = (event) => {
      const next = indexAfterKey(event.key, entry, this.chips.length, "x");
      if (event.key === "Delete" && this.chips.length > 1) this.open.commit(withoutEntry(this.open.song, entry));
      else if (next === undefined) return;
      else if (event.shiftKey) this.move(entry, next);
      else this.goTo(next);
      event.preventDefault();
      this.chips[this.open.choices.entry].focus();
    };
    chip.ondragstart = ({ dataTransfer }) => {
      this.dragged = entry;
      // Firefox starts no drag without data.
      dataTransfer?.setData("application/x-smelt-pattern", "");
    };
    chip.ondragend = () => {
      this.dragged = undefined;
    };
    chip.ondragover = (event) => this.dragged !== undefined && event.preventDefault();
    chip.ondrop = () => this.dragged !== undefined && this.move(this.dragged, entry);
    return chip;
  }

  private goTo(entry: number): void {
    if (entry === this.open.choices.entry) return;
    this.open.choose({ entry });
    this.jumped();
  }

  private move(from: number, to: number): void {
    this.open.commit(withMovedEntry(this.open.song, from, to), { entry: to });
    this.jumped();
  }

  /** The place after the last means no loop. */
  private loopFrom(entry: number): void {
    const { song } = this.open;
    this.open.commit({ ...song, loopStart: entry < song.order.length ? entry : undefined });
  }

  /** Puts one of the song's patterns, or a new one, after the open place. */
  private insert(pattern: Pattern): void {
    const { song, choices } = this.open;
    const patterns = song.patterns.includes(pattern) ? song.patterns : [...song.patterns, pattern];
    this.open.commit(withEntry({ ...song, patterns }, choices.entry, patterns.indexOf(pattern)), {
      entry: choices.entry + 1,
    });
    this.jumped();
  }

  private additions(): MenuItem[][] {
    const { song, pattern } = this.open;
    const blank = { ...pattern, name: nextPatternName(song.patterns), notes: [], comments: [] };
    const copy = {
      ...blank,
      name: freeName(pattern.name, song.patterns),
      notes: pattern.notes.map((note) => ({ ...note })),
    };
    return [
      [
        { label: "New pattern", icon: "add", run: () => this.insert(blank) },
        { label: `Copy of ${pattern.name}`, icon: "copy", run: () => this.insert(copy) },
      ],
      song.patterns.map((each) => ({ label: `Play ${each.name} again`, icon: "sync", run: () => this.insert(each) })),
    ];
  }

  private actions(): MenuItem[][] {
    const { open } = this;
    const { song, pattern, patternIndex } = open;
    const { entry } = open.choices;
    const item = (isOffered: boolean, label: string, icon: string, run: () => unknown): MenuItem[] =>
      isOffered ? [{ label, icon, run }] : [];
    const hasOthers = song.order.some((index) => index !== patternIndex);
    return [
      [
        ...item(true, "Name, beats and tempo…", "edit", () => this.editPattern()),
        ...item(entry !== song.loopStart, "Loop from here", "sync", () => this.loopFrom(entry)),
        ...item(entry > 0, "Move earlier", "arrow-left", () => this.move(entry, entry - 1)),
        ...item(entry + 1 < song.order.length, "Move later", "arrow-right", () => this.move(entry, entry + 1)),
      ],
      [
        ...item(song.order.length > 1, "Take out of the order", "close", () =>
          open.commit(withoutEntry(open.song, entry)),
        ),
        ...item(hasOthers, `Delete ${pattern.name} everywhere`, "trash", () =>
          open.commit(withoutPattern(open.song, patternIndex)),
        ),
      ],
    ];
  }

  private async editPattern(): Promise<void> {
    const { open } = this;
    const { song, pattern, patternIndex } = open;
    const tempos = { min: SONG_LIMITS.slowest, max: SONG_LIMITS.fastest, fractions: true };
    const beats = new NumberField("Beats in a bar", pattern.beats ?? song.beats, { min: 1, max: SONG_LIMITS.beats });
    const tempo = new NumberField("Tempo", pattern.tempo ?? song.tempo, tempos);
    const name = await askText({
      title: "Pattern",
      label: "Name",
      value: pattern.name,
      action: "Change",
      check: (text) => nameProblem(text, song.patterns.toSpliced(patternIndex, 1)),
      details: el("div", { className: "field-grid" }, beats.element, tempo.element),
    });
    // The file may have changed on disk while the dialog was open.
    if (!name || open.song !== song) return;
    const own = (value: number, songs: number): number | undefined => (value === songs ? undefined : value);
    open.commit(
      withPattern(song, patternIndex, {
        name,
        beats: own(beats.value, song.beats),
        tempo: own(tempo.value, song.tempo),
      }),
    );
  }
}

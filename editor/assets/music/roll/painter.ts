import { FULL_VELOCITY, type Note, nameOfKey, TICKS_PER_BEAT } from "../../../../runner/formats/song/song.ts";
import type { Rect } from "../../geometry.ts";
import { hueOfChannel } from "../channel-list.ts";
import type { Cell, OpenSong } from "../open-song.ts";
import { LANE, type RollLayout, RULER } from "./layout.ts";

/** What is drawn for the pointer and the keyboard. */
export interface Marks {
  /** Where a click would put a note. */
  readonly hover?: Cell;
  readonly marquee?: Rect;
  /** The letters that play keys, while the roll has the focus. */
  readonly letters?: ReadonlyMap<number, string>;
  readonly showsCursor: boolean;
}

const BLACK_KEYS = [1, 3, 6, 8, 10];
const INK = "#14151b";
/** Grid lines that would be closer than this many pixels are left out. */
const CLOSEST_LINES = 5;

/** Draws the roll once, in the theme's colours. */
export class RollPainter {
  private readonly style: CSSStyleDeclaration;
  private readonly font: string;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly open: OpenSong,
    private readonly layout: RollLayout,
    private readonly marks: Marks,
  ) {
    this.style = getComputedStyle(context.canvas);
    this.font = this.style.fontFamily;
  }

  paint(): void {
    const { context, layout } = this;
    context.textBaseline = "middle";
    this.fill(this.colour("background"), 0, 0, layout.view.width, layout.view.height);
    this.paintRows();
    this.paintGrid();
    this.paintOtherChannels();
    this.paintNotes();
    this.paintMarks();
    this.paintKeys();
    this.paintLane();
    this.paintRuler();
  }

  private colour(name: string): string {
    return this.style.getPropertyValue(`--${name}`);
  }

  private channelColour(channel: number): string {
    return `oklch(${this.colour("note-tone")} ${hueOfChannel(channel)})`;
  }

  private fill(colour: string, x: number, y: number, width: number, height: number): void {
    this.context.fillStyle = colour;
    const [left, top] = [Math.round(x), Math.round(y)];
    this.context.fillRect(left, top, Math.round(x + width) - left, Math.round(y + height) - top);
  }

  private text(
    text: string,
    x: number,
    y: number,
    colour: string,
    align: CanvasTextAlign = "left",
    font = "10px",
  ): void {
    Object.assign(this.context, { fillStyle: colour, textAlign: align, font: `${font} ${this.font}` });
    this.context.fillText(text, x, Math.round(y) + 0.5);
  }

  /** Begins the outline of a note, within the lines of the grid. */
  private trace({ x, y, w, h }: Rect): void {
    const [left, top] = [Math.round(x) + 1, Math.round(y)];
    this.context.beginPath();
    this.context.roundRect(left, top, Math.max(Math.round(x + w) - left, 2), Math.round(y + h) - top - 1, 2.5);
  }

  private get keysInView(): number[] {
    const { layout } = this;
    const [top, bottom] = [RULER, layout.bottom].map((y) => layout.cellAt({ x: 0, y }).key);
    return Array.from({ length: Math.max(top - bottom + 1, 0) }, (_, row) => top - row);
  }

  private inView(notes: readonly Note[]): Note[] {
    const { layout } = this;
    return notes.filter(({ start, length }) => layout.xOf(start) < layout.view.width && layout.xOf(start + length) > 0);
  }

  /** The multiples of `step` that are in view, if there is room for them. */
  private ticksInView(step: number): number[] {
    const { layout, open } = this;
    if (step * layout.tickWidth < CLOSEST_LINES) return [];
    const first = Math.floor(layout.scroll.x / layout.tickWidth / step);
    const last = Math.min(layout.cellAt({ x: layout.view.width, y: 0 }).tick, open.ticks) / step;
    return Array.from({ length: Math.max(Math.floor(last) - first + 1, 0) }, (_, index) => (first + index) * step);
  }

  private paintRows(): void {
    const { layout, open } = this;
    const [shade, line, border] = ["roll-shade", "roll-step", "roll-beat"].map((name) => this.colour(name));
    for (const key of this.keysInView) {
      const y = layout.yOf(key);
      if (open.isKit ? key % 2 : BLACK_KEYS.includes(key % 12))
        this.fill(shade, 0, y, layout.view.width, layout.rowHeight);
      if (!open.isKit && key % 12 === 5) this.fill(line, 0, y + layout.rowHeight - 1, layout.view.width, 1);
      if (key % 12 === 0) this.fill(border, 0, y + layout.rowHeight - 1, layout.view.width, 1);
    }
  }

  private paintGrid(): void {
    const { layout, open } = this;
    const lines = { "roll-step": open.choices.grid, "roll-beat": TICKS_PER_BEAT, "roll-bar": open.barTicks };
    for (const [name, step] of Object.entries(lines)) {
      const colour = this.colour(name);
      for (const tick of this.ticksInView(step)) this.fill(colour, layout.xOf(tick), RULER, 1, layout.bottom - RULER);
    }
  }

  /** Faintly, to write a part against. Drums and pitches mean nothing to each other. */
  private paintOtherChannels(): void {
    const { context, layout, open } = this;
    const colours = open.song.channels.map(({ instrument }, index) =>
      index !== open.choices.channel && (instrument === "drums") === open.isKit ? this.channelColour(index) : undefined,
    );
    context.globalAlpha = 0.26;
    for (const note of this.inView(open.pattern.notes)) {
      const [colour, { x, y, w, h }] = [colours[note.channel], layout.boxOf(note)];
      if (colour) this.fill(colour, x + 1, y + h / 2 - 3, Math.max(w - 1, 1), 5);
    }
    context.globalAlpha = 1;
  }

  private paintNotes(): void {
    const { context, layout, open } = this;
    const [colour, outline] = [this.channelColour(open.choices.channel), this.colour("text")];
    context.lineWidth = 1.5;
    for (const note of this.inView(open.notes)) {
      const box = layout.boxOf(note);
      this.trace(box);
      Object.assign(context, { fillStyle: colour, strokeStyle: outline });
      context.globalAlpha = 0.55 + (0.45 * note.velocity) / FULL_VELOCITY;
      context.fill();
      context.globalAlpha = 1;
      if (open.choices.selection.has(note)) context.stroke();
      const name = nameOfKey(note.key, open.channel.instrument);
      if (open.isKit || box.w < 6 * name.length + 6) continue;
      this.text(name, Math.round(box.x) + 4, box.y + box.h / 2 - 0.5, INK, "left", "600 9px");
    }
  }

  private paintMarks(): void {
    const { context, layout, open } = this;
    const { hover, marquee, showsCursor } = this.marks;
    const { cursor, grid, channel, selection } = open.choices;
    Object.assign(context, { fillStyle: this.channelColour(channel), strokeStyle: this.colour("text"), lineWidth: 1 });
    if (hover) {
      this.trace(layout.boxOf(open.newNote(hover)));
      context.globalAlpha = 0.3;
      context.fill();
    }
    if (marquee) {
      context.globalAlpha = 0.15;
      context.fillRect(marquee.x, marquee.y, marquee.w, marquee.h);
      context.globalAlpha = 0.7;
      context.strokeRect(
        Math.round(marquee.x) + 0.5,
        Math.round(marquee.y) + 0.5,
        Math.round(marquee.w),
        Math.round(marquee.h),
      );
    }
    if (showsCursor && selection.size === 0) {
      const [x, y, width] = [layout.xOf(cursor.tick), layout.yOf(cursor.key), grid * layout.tickWidth];
      context.globalAlpha = 0.12;
      context.fillRect(Math.round(x), RULER, Math.round(width), layout.bottom - RULER);
      context.globalAlpha = 1;
      context.strokeRect(Math.round(x) + 0.5, Math.round(y) - 0.5, Math.round(width), Math.round(layout.rowHeight));
    }
    context.globalAlpha = 1;
  }

  private paintKeys(): void {
    const { layout, open } = this;
    const { left, rowHeight } = layout;
    const lit = this.marks.hover?.key ?? (open.isKit || this.marks.showsCursor ? open.choices.cursor.key : undefined);
    const [litColour, muted] = [this.channelColour(open.choices.channel), this.colour("muted")];
    this.fill(this.colour(open.isKit ? "surface" : "white-key"), 0, 0, left, layout.view.height);
    for (const key of this.keysInView) {
      const [y, name] = [layout.yOf(key), nameOfKey(key, open.channel.instrument)];
      const [middle, isLit, letter] = [y + rowHeight / 2 - 0.5, key === lit, this.marks.letters?.get(key)];
      const isBlack = !open.isKit && BLACK_KEYS.includes(key % 12);
      if (isBlack || (!open.isKit && (key % 12 === 0 || key % 12 === 5))) {
        this.fill("#00000030", 0, isBlack ? middle : y + rowHeight - 1, left, 1);
      }
      if (isBlack) this.fill("#23252d", 0, y, left * 0.56, rowHeight);
      if (isLit) this.fill(litColour, 0, y, left, rowHeight);
      if (open.isKit) this.text(name, left - 5, middle, isLit ? INK : muted, "right", "10.5px");
      else if (isLit || key % 12 === 0) this.text(name, left - 4, middle, INK, "right", "600 9.5px");
      if (letter) this.text(letter, 7, middle, isLit ? INK : isBlack ? "#a9aebf" : "#737889", "center", "8.5px");
    }
    this.fill(this.colour("border"), left - 1, 0, 1, layout.view.height);
  }

  private paintLane(): void {
    const { layout, open } = this;
    const { bottom, left, view } = layout;
    const [colour, selected] = [this.channelColour(open.choices.channel), this.colour("text")];
    this.fill(this.colour("surface"), 0, bottom, view.width, LANE);
    this.fill(this.colour("border"), 0, bottom, view.width, 1);
    for (const note of this.inView(open.notes)) {
      const [x, height] = [layout.xOf(note.start) + 1, 2 + ((LANE - 7) * note.velocity) / FULL_VELOCITY];
      const ink = open.choices.selection.has(note) ? selected : colour;
      if (x < left) continue;
      this.fill(ink, x, view.height - height, 2, height);
      this.fill(ink, x, view.height - height, Math.min(7, layout.boxOf(note).w - 1), 2);
    }
    this.text("Velocity", left / 2, bottom + LANE / 2, this.colour("muted"), "center", "9px");
  }

  private paintRuler(): void {
    const { context, layout, open } = this;
    const [surface, border, text, muted] = ["surface", "border", "text", "muted"].map((name) => this.colour(name));
    this.fill(surface, 0, 0, layout.view.width, RULER);
    const barsApart = 2 ** Math.max(Math.ceil(Math.log2(24 / (open.barTicks * layout.tickWidth))), 0);
    for (const tick of this.ticksInView(TICKS_PER_BEAT))
      this.fill(this.colour("roll-bar"), layout.xOf(tick), RULER - 5, 1, 4);
    for (const tick of this.ticksInView(open.barTicks * barsApart)) {
      this.fill(muted, layout.xOf(tick), 4, 1, RULER - 5);
      if (tick < open.ticks) this.text(`${tick / open.barTicks + 1}`, layout.xOf(tick) + 5, RULER / 2, text);
    }
    if (open.choices.playFrom > 0) {
      const x = Math.round(layout.xOf(open.choices.playFrom));
      context.fillStyle = this.colour("accent");
      context.fill(new Path2D(`M${x} 3l8 6l-8 6z`));
    }
    this.fill(surface, 0, 0, layout.left, RULER);
    this.fill(border, 0, RULER - 1, layout.view.width, 1);
  }
}

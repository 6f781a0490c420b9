import { options } from "../options.ts";
import type { Playhead } from "../playhead.ts";
import { figurePen, titlePen } from "./fonts.ts";
import { fill } from "./paint.ts";

/** What the panel says, in its two lines. */
export interface Caption {
  title: string;
  clock: string;
  figures: string;
}

/** The part of the picture that text may cover, in pixels. */
export interface Room {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export const PANEL_COLOUR = 0xd0090b14;
export const TEXT_COLOUR = 0xffeceef3;
export const FAINT_COLOUR = 0xffa3abc2;
export const PADDING: number = Math.round(options.fontsize * 0.7);
const BAR_HEIGHT = Math.max(Math.round(options.fontsize / 5), 1);
export const PANEL_HEIGHT: number = Math.ceil(titlePen.height + figurePen.height) + BAR_HEIGHT + PADDING + 2;
/** Over the flat view's road the panel would hide notes just as they land, so it goes under the keyboard. */
export const HAS_FOOTER: boolean = options.flat && !options.horizontal && options.osdpos.startsWith("bottom");
const ACCENT = 0xffff9442;
const WIDE_FIGURES = ["888 BPM", "G# major", "4/4", "bar 888"];
const BETWEEN = "  ·  ";

function clockText(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/** The panel with the title, tempo, key, metre and progress. Its size is fixed, so that it does not twitch. */
export class Information {
  readonly caption: Caption;
  /** A narrow picture has no room for the last ones. */
  private readonly figureCount: number = WIDE_FIGURES.length;
  private readonly width: number;
  private readonly left: number;
  private readonly top: number;

  constructor(
    private readonly playhead: Playhead,
    room: Room,
  ) {
    const { title, duration } = playhead.song;
    const widthWith = (count: number): number =>
      figurePen.widthOf(
        `${WIDE_FIGURES.slice(0, count).join(BETWEEN)}    ${clockText(duration)} / ${clockText(duration)}`,
      );
    const roomWidth = (HAS_FOOTER ? options.wwidth : room.right - room.left) - 2 * PADDING;
    while (this.figureCount > 0 && widthWith(this.figureCount) > roomWidth) this.figureCount--;
    const figures = widthWith(this.figureCount);
    const shown = titlePen.fit(title, Math.max(figures, (room.right - room.left) * 0.7));
    const missing = titlePen.missingCharacters(title);
    if (missing)
      console.warn(`warning: the title's font lacks ${missing}. Set the option font1 to a font that has them`);
    this.caption = { title: shown, clock: "", figures: "" };
    this.width = Math.ceil(Math.max(figures, titlePen.widthOf(shown))) + 2 * PADDING;
    const { left, right, top, bottom } = HAS_FOOTER
      ? { left: 0, right: options.wwidth, top: 0, bottom: options.wheight }
      : room;
    this.left = options.osdpos.endsWith("right") ? right - this.width : left;
    this.top = options.osdpos.startsWith("top") ? top : bottom - PANEL_HEIGHT;
  }

  draw(): void {
    const { left, top, width, caption } = this;
    const { time, song } = this.playhead;
    this.updateCaption();
    const [panelLeft, panelWidth] = HAS_FOOTER ? [0, options.wwidth] : [left, width];
    const barTop = top + PANEL_HEIGHT - BAR_HEIGHT;
    fill(panelLeft, top, panelWidth, PANEL_HEIGHT, PANEL_COLOUR);
    fill(panelLeft, barTop, panelWidth, BAR_HEIGHT, 0x30ffffff);
    fill(panelLeft, barTop, (panelWidth * time) / song.duration, BAR_HEIGHT, ACCENT);
    const y = top + PADDING / 2 + titlePen.height;
    titlePen.write(caption.title, left + PADDING, y - titlePen.height, TEXT_COLOUR);
    figurePen.write(caption.figures, left + PADDING, y, FAINT_COLOUR);
    figurePen.write(caption.clock, left + width - PADDING - figurePen.widthOf(caption.clock), y, TEXT_COLOUR);
  }

  private updateCaption(): void {
    const { time, song } = this.playhead;
    const { timing, keyNames, duration } = song;
    const tick = timing.tickOf(time);
    const { beats, unit } = timing.metres.at(tick);
    const tempo = `${Math.round(60 / timing.tempos.at(tick))} BPM`;
    const key = keyNames.at(timing.secondsOf(tick));
    this.caption.figures = [tempo, key, `${beats}/${unit}`, `bar ${timing.barAt(time)}`]
      .slice(0, this.figureCount)
      .join(BETWEEN);
    this.caption.clock = `${clockText(time)} / ${clockText(duration)}`;
  }
}

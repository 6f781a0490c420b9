import { nameOfKey, TICKS_PER_BEAT } from "../../../../runner/formats/song/song.ts";
import { el } from "../../../../runner/web/dom.ts";
import { iconButton } from "../../../ui/icons.ts";
import { themeChanged } from "../../../ui/theme.ts";
import { clamp, type Point, type Rect } from "../../geometry.ts";
import type { Cell, OpenSong } from "../open-song.ts";
import type { Transport } from "../transport.ts";
import { type Drag, Drags, type Pointer } from "./drags.ts";
import { RollKeyboard } from "./keyboard.ts";
import { RollLayout, RULER } from "./layout.ts";
import { RollPainter } from "./painter.ts";

const ZOOM_STEP = 1.5;
/** A press that strays no further than this many pixels is a click. */
const SLACK = 4;
const HINT = "Click to place a note, or type Z X C V B N M. Right-click erases, Shift+drag selects, and Space plays.";

/** The open pattern's notes, on a grid of keys against time. */
export class PianoRoll {
  readonly element: HTMLElement;
  readonly zoomControls = el(
    "div",
    { className: "zoom-controls" },
    iconButton("zoom-out", "Zoom out", () => this.zoomBy(1 / ZOOM_STEP)),
    iconButton("zoom-in", "Zoom in", () => this.zoomBy(ZOOM_STEP)),
  );
  private readonly canvas = el("canvas");
  private readonly content = el("div", {}, this.canvas);
  private readonly scroller = el(
    "div",
    {
      className: "roll-view",
      role: "application",
      ariaLabel: "Piano roll",
      tabIndex: 0,
      attributes: { "data-main": "" },
    },
    this.content,
  );
  private readonly playhead = el("div", { className: "playhead", hidden: true });
  private readonly hint = el("p", { className: "roll-hint" }, HINT);
  private readonly status = el("span", { className: "roll-status", role: "status" });
  private readonly drags: Drags;
  private readonly keyboard: RollKeyboard;
  private readonly resizing = new ResizeObserver(() => this.paint());
  private readonly stopWatchingTheme = themeChanged.listen(() => this.redraw());
  private zoom = 1;
  private press: { readonly at: Point; readonly drag?: Drag; hasMoved: boolean } | undefined;
  /** Whether the last two presses were on a note, so that a double click which placed one does not erase it. */
  private pressedNotes = [false, false];
  private hover: Cell | undefined;
  private marquee: Rect | undefined;
  private isTyping = false;
  private playedTick: number | undefined;
  /** The pattern and the channel whose notes were last brought into view. */
  private revealed: { readonly entry: number; readonly channel: number; readonly isKit: boolean } | undefined;
  private frame = 0;

  constructor(
    private readonly open: OpenSong,
    transport: Transport,
  ) {
    this.drags = new Drags(open, transport);
    this.keyboard = new RollKeyboard(open, transport);
    this.element = el("div", { className: "roll" }, this.scroller, this.playhead, this.hint, this.status);
    this.listenToPointer();
    const { scroller } = this;
    scroller.onscroll = scroller.onfocus = () => this.redraw();
    scroller.onkeydown = (event) => this.onKey(event);
    scroller.onkeyup = ({ code }) => this.keyboard.release(code);
    scroller.onblur = () => {
      this.keyboard.release();
      this.redraw();
    };
    scroller.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.resizing.observe(scroller);
  }

  get isDragging(): boolean {
    return this.press !== undefined;
  }

  show(): void {
    this.hint.hidden = this.open.song.patterns.some(({ notes }) => notes.length > 0);
    this.redraw();
  }

  focus(): void {
    this.scroller.focus({ preventScroll: true });
  }

  /** Scrolls to the channel's notes. */
  reveal(): void {
    this.revealed = undefined;
    this.redraw();
  }

  /** It turns the page when the playhead runs out of view, unless the user had scrolled away from it. */
  showPlayhead(tick: number | undefined): void {
    const [before, layout] = [this.playedTick, this.layout()];
    const isInView = (at: number): boolean => layout.xOf(at) >= layout.left - 1 && layout.xOf(at) < layout.view.width;
    this.playedTick = tick;
    this.playhead.hidden = tick === undefined || !isInView(tick);
    if (tick === undefined) return;
    this.playhead.style.transform = `translateX(${layout.xOf(tick)}px)`;
    if (!isInView(tick) && !this.press && (before === undefined || isInView(before))) {
      this.scroller.scrollLeft = Math.floor(tick / TICKS_PER_BEAT) * TICKS_PER_BEAT * layout.tickWidth;
    }
  }

  dispose(): void {
    this.resizing.disconnect();
    this.stopWatchingTheme();
    cancelAnimationFrame(this.frame);
  }

  private layout(): RollLayout {
    const { clientWidth: width, clientHeight: height, scrollLeft: x, scrollTop: y } = this.scroller;
    return new RollLayout(this.open, { width, height }, { x, y }, this.zoom);
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paint());
  }

  private fitContent(): void {
    const { content, view } = this.layout();
    // Rounding up could bring a scroll bar for a fraction of a pixel.
    Object.assign(this.content.style, {
      width: `${Math.floor(content.width)}px`,
      height: `${Math.floor(content.height)}px`,
    });
    Object.assign(this.canvas.style, { width: `${view.width}px`, height: `${view.height}px` });
  }

  private paint(): void {
    const { canvas, scroller } = this;
    const context = canvas.getContext("2d");
    if (!context || scroller.clientWidth === 0) return;
    this.fitContent();
    this.revealNotes();
    const layout = this.layout();
    canvas.width = Math.round(layout.view.width * devicePixelRatio);
    canvas.height = Math.round(layout.view.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    const hasFocus = document.activeElement === scroller;
    const letters = hasFocus ? this.keyboard.letters : undefined;
    const marks = { hover: this.hover, marquee: this.marquee, letters, showsCursor: hasFocus && this.isTyping };
    new RollPainter(context, this.open, layout, marks).paint();
  }

  /** On another channel or pattern, the view goes to its notes if they are out of sight. */
  private revealNotes(): void {
    const { open, revealed, scroller } = this;
    const { isKit, song, choices } = open;
    const { entry, channel } = choices;
    const isSameChannel = revealed?.channel === channel && revealed.isKit === isKit;
    if (isSameChannel && revealed.entry === entry) return;
    this.revealed = { entry, channel, isKit };
    if (revealed?.entry !== entry) scroller.scrollLeft = 0;
    const layout = this.layout();
    const elsewhere = isSameChannel
      ? []
      : song.patterns.flatMap(({ notes }) => notes.filter((n) => n.channel === channel));
    const keys = (open.notes.length > 0 ? open.notes : elsewhere).map(({ key }) => key).sort((a, b) => a - b);
    if (keys.length === 0 && isSameChannel) return;
    const usualC = open.channel.instrument === "bass" ? 36 : 60;
    const [low, high] = keys.length > 0 ? [keys[0], keys[keys.length - 1]] : [usualC, usualC + 18];
    const isInView = layout.yOf(high) >= RULER && layout.yOf(low - 1) <= layout.bottom;
    const fits = (high - low + 1) * layout.rowHeight <= layout.bottom - RULER;
    const middle = fits ? (low + high) / 2 : (keys[keys.length >> 1] ?? low + 6);
    if (!isInView) scroller.scrollTop += Math.round(layout.yOf(middle - 0.5) - (RULER + layout.bottom) / 2);
    if (isSameChannel) return;
    this.keyboard.octaveKey = clamp(12 * Math.round((middle - 10) / 12), 12, 108);
    open.choose({ cursor: { ...choices.cursor, key: keys[isKit ? 0 : keys.length >> 1] ?? usualC } });
  }

  private scrollToCursor(): void {
    const [layout, { cursor, grid }] = [this.layout(), this.open.choices];
    const beyond = (from: number, to: number, least: number, most: number): number =>
      from < least ? from - least : Math.max(to - most, 0);
    this.scroller.scrollBy(
      beyond(layout.xOf(cursor.tick - grid), layout.xOf(cursor.tick + 2 * grid), layout.left, layout.view.width),
      beyond(layout.yOf(cursor.key + 1), layout.yOf(cursor.key - 2), RULER, layout.bottom),
    );
  }

  /** What is at `x` stays there. */
  private zoomBy(factor: number, x = this.layout().left): void {
    const before = this.layout();
    const { tick } = before.cellAt({ x, y: 0 });
    this.zoom = before.zoom * factor;
    this.fitContent();
    this.scroller.scrollLeft += this.layout().xOf(tick) - x;
    this.redraw();
  }

  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.zoomBy(ZOOM_STEP ** clamp(-event.deltaY / 100, -1, 1), this.pointerOf(event).x);
  }

  private onKey(event: KeyboardEvent): void {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (this.press) {
      if (event.key === "Escape") this.endPress(false);
      // Undo, too, waits for the drag's end.
      event.stopPropagation();
    } else if (this.keyboard.press(event)) {
      event.preventDefault();
      [this.isTyping, this.hover] = [true, undefined];
      if (this.playedTick === undefined) this.scrollToCursor();
      this.announceCursor();
    } else if (isPlain && ["+", "=", "-"].includes(event.key))
      this.zoomBy(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
  }

  /** For screen readers. */
  private announceCursor(): void {
    const { choices, channel, barTicks, notes } = this.open;
    const { tick, key } = choices.cursor;
    const beat = Math.round(100 * (1 + (tick % barTicks) / TICKS_PER_BEAT)) / 100;
    const here = notes.filter(({ start }) => start === tick).map((note) => nameOfKey(note.key, channel.instrument));
    const place = `${nameOfKey(key, channel.instrument)}, bar ${Math.floor(tick / barTicks) + 1}, beat ${beat}`;
    this.status.textContent = `${place}. Notes here: ${here.join(", ") || "none"}. ${choices.selection.size} selected.`;
  }

  private pointerOf(event: MouseEvent): Pointer {
    const { left, top } = this.scroller.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top, layout: this.layout(), event };
  }

  private listenToPointer(): void {
    const { canvas } = this;
    canvas.onpointerdown = (event) => this.onPress(event);
    canvas.onpointermove = (event) =>
      this.press ? this.onDrag(this.pointerOf(event)) : this.onHover(this.pointerOf(event));
    canvas.onpointerup = () => this.endPress(true);
    // A finger that starts to scroll leaves no note.
    canvas.onpointercancel = () => this.endPress(false);
    canvas.onpointerleave = () => {
      this.hover = undefined;
      this.redraw();
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.ondblclick = (event) => {
      const note = this.drags.noteAt(this.pointerOf(event));
      if (note && this.pressedNotes.every(Boolean)) this.open.commit(this.open.replacing([note], []));
    };
  }

  private onPress(event: PointerEvent): void {
    if (this.press || (event.button !== 0 && event.button !== 2)) return;
    const pointer = this.pointerOf(event);
    this.focus();
    this.canvas.setPointerCapture(event.pointerId);
    const isOnNote = pointer.layout.regionAt(pointer) === "notes" && this.drags.noteAt(pointer) !== undefined;
    this.pressedNotes = [this.pressedNotes[1], isOnNote && !event.shiftKey];
    [this.hover, this.isTyping] = [undefined, false];
    this.press = { at: pointer, drag: this.drags.begin(pointer), hasMoved: false };
  }

  private onDrag(pointer: Pointer): void {
    const { press } = this;
    const { x, y, layout } = pointer;
    if (!press?.drag) return;
    press.hasMoved ||= Math.hypot(x - press.at.x, y - press.at.y) > SLACK;
    if (!press.hasMoved) return;
    this.marquee = press.drag(pointer);
    if (layout.regionAt(press.at) !== "notes") return;
    this.scroller.scrollBy(
      (x - clamp(x, layout.left, layout.view.width)) / 2,
      (y - clamp(y, RULER, layout.bottom)) / 2,
    );
  }

  private endPress(keeps: boolean): void {
    if (!this.press) return;
    [this.press, this.marquee] = [undefined, undefined];
    this.open.commit(keeps ? this.open.song : this.open.saved);
  }

  private onHover(pointer: Pointer): void {
    const region = pointer.layout.regionAt(pointer);
    const note = region === "notes" ? this.drags.noteAt(pointer) : undefined;
    const overNote = note && (this.drags.isOnGrip(note, pointer) ? "ew-resize" : "grab");
    this.canvas.style.cursor = overNote ?? { ruler: "pointer", keys: "pointer", lane: "ns-resize", notes: "" }[region];
    const hover = region === "notes" && !note && !pointer.event.shiftKey ? this.drags.cellAt(pointer) : undefined;
    if (hover?.tick !== this.hover?.tick || hover?.key !== this.hover?.key) this.redraw();
    this.hover = hover;
  }
}

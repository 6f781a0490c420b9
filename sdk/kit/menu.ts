import { wrong } from "./checks.ts";
import { rect } from "./draw/shapes.ts";
import { measureText, text } from "./draw/text.ts";
import { down, pointer, pressed } from "./input.ts";
import type { Box, Point } from "./maths.ts";
import { screenSize, sm } from "./screen.ts";
import { play } from "./sound.ts";
import { TIME_TOLERANCE } from "./time/jobs.ts";

/** One entry of a menu. It may have any other fields that you need to draw it. */
export interface MenuItem {
  /** Its text, or a function that gives the text in each frame. */
  label: string | (() => string);
  /** Called when it is chosen. */
  choose?(): void;
  /** In a menu of one column, called with -1 for left and 1 for right. A click gives the side that was clicked. */
  adjust?(step: number): void;
  /** Whether it is greyed out and passed over. */
  disabled?: boolean;
}

/** A menu's layout and behaviour. */
export interface MenuOptions<Item> {
  /** The middle of the whole menu, across; the screen's by default. */
  x?: number;
  /** The middle of the whole menu, down; the screen's by default. */
  y?: number;
  /** Each item's width; 220 by default. */
  w?: number;
  /** Each item's height; 32 by default. */
  h?: number;
  /** The room between items; 6 by default. */
  gap?: number;
  /** How many items are in a row; 1 by default. */
  columns?: number;
  /** Whose keys and pad work it; 0 by default. */
  player?: number;
  /** Called with whichever item is chosen, after the item's own `choose`. */
  choose?(item: Item): void;
  /** Called for the action `cancel` and the right mouse button. */
  cancel?(): void;
  /** Draws an item, in place of the plain look. */
  drawItem?(item: Item, box: Box, isSelected: boolean): void;
  /** The name of a sound to play when the selection moves. */
  moveSound?: string;
  /** The name of a sound to play when an item is chosen. */
  chooseSound?: string;
}

const WAYS = ["left", "right", "up", "down"] as const;
const [FIRST_REPEAT, NEXT_REPEAT] = [0.4, 0.1];

function drawPlainItem({ label, disabled }: MenuItem, { x, y, w, h }: Box, isSelected: boolean): void {
  const words = typeof label === "function" ? label() : label;
  const color = disabled ? 0xff707890 : isSelected ? 0xff141a2e : 0xffe8ecff;
  rect(x, y, w, h, isSelected && !disabled ? 0xffffd35c : 0xe0242c48);
  text(words, x + w / 2, y + Math.round((h - measureText(words).height) / 2), { color, align: "center" });
}

/**
 * A list or grid of choices that keys, pads, the mouse and touch all work. It is a scene, so you can push it; or call
 * its `update` and `draw` from your own.
 * @example
 * pushScene(new Menu([
 *   { label: "Resume", choose: popScene },
 *   { label: () => `Music ${Math.round(volume.music * 10)}`, adjust: (step) => (volume.music = clamp(volume.music + step / 10, 0, 1)) },
 * ], { cancel: popScene }));
 */
export class Menu<Item extends MenuItem = MenuItem> {
  /** The entries, which you may change at any time. */
  items: readonly Item[];
  /** Its layout and behaviour, which you may change at any time. */
  options: MenuOptions<Item>;
  /** The index of the item that is lit. */
  selected: number;
  #mouse: Point = pointer();
  #held: { readonly way: string; wait: number } | undefined;

  /** A menu with its first usable item selected. */
  constructor(items: readonly Item[], options: MenuOptions<NoInfer<Item>> = {}) {
    if (!Array.isArray(items) || items.some((item) => item?.label === undefined)) {
      throw wrong("Menu", "items", 'an array, as in [{ label: "Play", choose: start }]', items);
    }
    this.items = items;
    this.options = options;
    const first = items.findIndex((item) => !item.disabled);
    this.selected = Math.max(first, 0);
  }

  /**
   * Where an item is on the screen.
   * @example sprite("hand", menu.boxOf(menu.selected).x, menu.boxOf(menu.selected).y);
   */
  boxOf(index: number): Box {
    const { width, height } = screenSize();
    const { x = width / 2, y = height / 2, w = 220, h = 32, gap = 6, columns = 1 } = this.options;
    const [across, rows] = [Math.min(columns, this.items.length), Math.ceil(this.items.length / columns)];
    return {
      x: Math.round(x + gap / 2 + ((index % columns) - across / 2) * (w + gap)),
      y: Math.round(y + gap / 2 + (Math.floor(index / columns) - rows / 2) * (h + gap)),
      w,
      h,
    };
  }

  /**
   * Takes this frame's input. A direction that is held repeats.
   * @example menu.update();
   */
  update(): void {
    const { player = 0, cancel } = this.options;
    this.selected = Math.max(Math.min(this.selected, this.items.length - 1), 0);
    const way = this.#wayPressed(player);
    if (way) this.#move(way);
    const clickedSide = this.#followMouse();
    if (clickedSide) this.#choose(clickedSide);
    else if (pressed("confirm", player)) this.#choose(1);
    else if (pressed("cancel", player) || pressed("mouse right")) cancel?.();
  }

  /**
   * Draws the items.
   * @example menu.draw();
   */
  draw(): void {
    const { drawItem = drawPlainItem } = this.options;
    for (const [index, item] of this.items.entries()) drawItem(item, this.boxOf(index), index === this.selected);
  }

  #wayPressed(player: number): string | undefined {
    const way = WAYS.find((each) => pressed(each, player));
    if (way) this.#held = { way, wait: FIRST_REPEAT };
    if (way || !this.#held) return way;
    if (!down(this.#held.way, player)) this.#held = undefined;
    else this.#held.wait -= sm.smGetDelta();
    if (!this.#held || this.#held.wait > TIME_TOLERANCE) return undefined;
    this.#held.wait = NEXT_REPEAT;
    return this.#held.way;
  }

  #move(way: string): void {
    const { items, selected } = this;
    const { columns = 1, moveSound } = this.options;
    const step = way === "left" || way === "up" ? -1 : 1;
    const isAcross = way === "left" || way === "right";
    if (isAcross && items[selected]?.adjust && !items[selected].disabled && columns === 1) {
      items[selected].adjust(step);
      if (moveSound) play(moveSound);
      return;
    }
    const lineOf = (index: number): number => (isAcross ? Math.floor(index / columns) : index % columns);
    const line = [...items.keys()].filter(
      (index) => lineOf(index) === lineOf(selected) && (index === selected || !items[index].disabled),
    );
    this.#select(line.at((line.indexOf(selected) + step) % line.length) ?? selected);
  }

  /** Gives the side of an item that was clicked, as -1 or 1, or else 0. A mouse that lies still selects nothing. */
  #followMouse(): number {
    const [before, mouse, isClicked] = [this.#mouse, pointer(), pressed("mouse left")];
    this.#mouse = mouse;
    if (!isClicked && mouse.x === before.x && mouse.y === before.y) return 0;
    for (const [index, item] of this.items.entries()) {
      const { x, y, w, h } = this.boxOf(index);
      if (item.disabled || mouse.x < x || mouse.x >= x + w || mouse.y < y || mouse.y >= y + h) continue;
      this.#select(index);
      if (isClicked) return mouse.x < x + w / 2 ? -1 : 1;
    }
    return 0;
  }

  #select(index: number): void {
    if (index !== this.selected && this.options.moveSound) play(this.options.moveSound);
    this.selected = index;
  }

  #choose(side: number): void {
    const item = this.items[this.selected];
    if (!item || item.disabled) return;
    if (this.options.chooseSound) play(this.options.chooseSound);
    if (item.choose) item.choose();
    else item.adjust?.(side);
    this.options.choose?.(item);
  }
}

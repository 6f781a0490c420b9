// How large the game is shown, which decides the width of its column and so all else.
import { clamp, type Size } from "../assets/geometry.ts";

/** The layouts, and what Code and Debug become while an asset tool is open. */
export type Arrangement = "code" | "play" | "debug" | "tool";

/** Sizes are in CSS pixels, but for the game's. A scale is in device pixels to one of the game's. */
export interface Situation {
  readonly arrangement: Arrangement;
  readonly window: Size;
  readonly density: number;
  readonly game: Size;
  /** What the panel under the game asks for. */
  readonly panelHeight: number;
  /** The user's own scale, which wins as far as it fits. */
  readonly chosenScale?: number;
}

export interface Plan {
  readonly scale: number;
  /** The whole scales, and the halves, thirds and so on, that the user can choose. Smallest first. */
  readonly scales: readonly number[];
  readonly screen: Size;
  readonly columnWidth: number;
  /** Whether the game's buttons need a row of their own. */
  readonly isNarrow: boolean;
  /** Whether the game takes the whole window, bars included. */
  readonly isBare: boolean;
}

interface Wishes {
  /** The game's best share of the window's width. */
  readonly share: number;
  /** The width that stays beside the game: so many pixels, and such a share of the window. */
  readonly beside: readonly [pixels: number, share: number];
  readonly below: number;
  readonly leastColumn: number;
}

const WISHES: Readonly<Record<Exclude<Arrangement, "play">, Wishes>> = {
  code: { share: 0.38, beside: [590, 0.45], below: 100, leastColumn: 320 },
  debug: { share: 0.42, beside: [520, 0.4], below: 100, leastColumn: 480 },
  tool: { share: 0.26, beside: [900, 0.6], below: 100, leastColumn: 320 },
};
const BEST_HEIGHT_SHARE = 0.56;
/** What even the user's own scale leaves: a strip of code, and the tabs of the panels. */
const [LEAST_BESIDE, LEAST_BELOW] = [360, 35];
/** The heights in the style sheets: the title bar with the status bar, and the rows that go with the picture. */
const [BARS, CONTROLS, NARROW_CONTROLS] = [68, 67, 101];
const NARROW_WIDTH = 440;
/** The player's own messages need this much room, whatever the game's shape. */
const LEAST_SIDE = 150;
/** The bars give way only for a game that is this many times as large without them. */
const BARE_GAIN = 1.5;
/** The player shows the whole scale below if that gives this much of the size, so a dragged scale snaps to it too. */
const [SNAP_DOWN, SNAP_UP] = [0.9, 1.05];
const ROUNDING = 1e-6;

/** The largest of ..., 1/3, 1/2, 1, 2, 3, ... that is no more than this. */
function wholeBelow(scale: number): number {
  return scale + ROUNDING >= 1 ? Math.floor(scale + ROUNDING) : 1 / Math.ceil(1 / scale - ROUNDING);
}

function wholeAbove(whole: number): number {
  return whole >= 1 ? whole + 1 : 1 / (Math.round(1 / whole) - 1);
}

function snapped(scale: number, largest: number): number {
  const [below, above] = [wholeBelow(scale), wholeAbove(wholeBelow(scale))];
  if (above <= Math.min(scale * SNAP_UP, largest + ROUNDING) && above - scale < scale - below) return above;
  return below >= scale * SNAP_DOWN ? below : scale;
}

export function planLayout({ arrangement, window, density, game, panelHeight, chosenScale }: Situation): Plan {
  const [width, height] = [game.width / density, game.height / density];
  const least = LEAST_SIDE / Math.max(width, height);
  const fitting = (across: number, down: number): number => Math.max(Math.min(across / width, down / height), least);
  const controlsFor = (column: number): number => (column < NARROW_WIDTH ? NARROW_CONTROLS : CONTROLS);

  function finish(own: number, largest: number, columnFor: (scale: number) => number): Omit<Plan, "isBare"> {
    const scale = chosenScale === undefined ? own : snapped(clamp(chosenScale, least, largest), largest);
    const scales: number[] = [];
    for (let each = wholeBelow(least); each <= largest + ROUNDING; each = wholeAbove(each)) {
      if (each + ROUNDING >= least) scales.push(each);
    }
    // Only the shorter side is ever padded, so the player comes to the same scale.
    const screen =
      width >= height
        ? { width: width * scale, height: Math.max(height * scale, Math.min(LEAST_SIDE, width * scale)) }
        : { width: Math.max(width * scale, Math.min(LEAST_SIDE, height * scale)), height: height * scale };
    const columnWidth = columnFor(scale);
    return { scale, scales, screen, columnWidth, isNarrow: columnWidth < NARROW_WIDTH };
  }

  if (arrangement === "play") {
    const framed = fitting(window.width, window.height - BARS - CONTROLS);
    const bare = wholeBelow(fitting(window.width, window.height));
    const largest = bare >= 1 && bare >= BARE_GAIN * wholeBelow(framed) ? bare : framed;
    // A game too large for the window has no whole scale to keep.
    const plan = finish(largest < 1 ? largest : wholeBelow(largest), largest, (scale) =>
      Math.max(width * scale, NARROW_WIDTH),
    );
    return { ...plan, isBare: plan.scale > framed + ROUNDING };
  }

  const { share, beside, below, leastColumn } = WISHES[arrangement];
  const columnFor = (scale: number): number => Math.max(width * scale, leastColumn);
  const largestLeaving = (across: number, down: number): number => {
    const within = (controls: number): number =>
      fitting(Math.max(window.width - across, leastColumn), window.height - BARS - controls - down);
    return within(controlsFor(columnFor(within(CONTROLS))));
  };
  const most = wholeBelow(largestLeaving(Math.max(beside[0], beside[1] * window.width), below));
  const best = fitting(share * window.width, BEST_HEIGHT_SHARE * (window.height - BARS));
  const [under, over] = [wholeBelow(best), wholeAbove(wholeBelow(best))];
  const usual = Math.min(Math.max(best / under < over / best ? under : over, 1), most);
  // A panel that needs the room shrinks the picture but not its column, so that the code stays where it is.
  const left = window.height - BARS - controlsFor(columnFor(usual)) - panelHeight;
  const own = Math.min(usual, wholeBelow(fitting(Number.POSITIVE_INFINITY, left)));
  const plan = finish(own, largestLeaving(LEAST_BESIDE, LEAST_BELOW), (scale) =>
    columnFor(chosenScale === undefined ? usual : scale),
  );
  return { ...plan, isBare: false };
}

import { type SMELT, SMELT_APILEVEL, smGetInterface, TFLT_NEAREST, TPOT_NONPOT } from "../index.ts";
import { wrong } from "./checks.ts";

/**
 * SMELT's core, for all that the kit has no helper for.
 * @example sm.smSetFPS(30);
 */
export const sm: SMELT = smGetInterface(SMELT_APILEVEL);

/** How the screen starts. */
export interface ScreenOptions {
  /** In pixels; 640 by default. */
  width?: number;
  /** In pixels; 480 by default. */
  height?: number;
  /** The colour that each frame starts with, as 0xAARRGGBB; black by default. With null, the last frame stays. */
  background?: number | null;
  /** Whether scaled pictures keep sharp pixels. By default they are smoothed. */
  pixelArt?: boolean;
}

/**
 * The screen, once it is open.
 * @example circle(screen.width / 2, screen.height / 2, 40);
 */
export const screen: {
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** What `run` clears each frame to, or null for nothing. Change it at any time. */
  background: number | null;
} = { width: 640, height: 480, background: 0xff000000 };

/**
 * Opens the screen. `run` does so too, so call this only to load maps, textures and the like before it.
 * @example openScreen({ width: 320, height: 180, pixelArt: true });
 */
export function openScreen(options: ScreenOptions = {}): void {
  if (typeof options !== "object") throw wrong("openScreen", "options", "an object, as in { width, height }", options);
  const open = sm.smGetScreenSize();
  const { width = (open ?? screen).width, height = (open ?? screen).height, background, pixelArt } = options;
  if (open && (open.width !== width || open.height !== height)) {
    throw new Error(
      `The screen is already open at ${open.width} x ${open.height}. Call openScreen({ width: ${width}, height: ${height} }) before anything that loads, plays or draws`,
    );
  }
  if (!open) {
    sm.smVidMode(width, height, true);
    if (!sm.smInit()) throw new RangeError(`openScreen: a screen cannot be ${width} x ${height}`);
  }
  Object.assign(screen, sm.smGetScreenSize());
  if (background !== undefined) screen.background = background;
  if (pixelArt) sm.smTextureOpt(TPOT_NONPOT, TFLT_NEAREST);
}

/** The screen's size, which the cart may have set with SMELT's own calls. */
export function screenSize(): { width: number; height: number } {
  return Object.assign(screen, sm.smGetScreenSize());
}

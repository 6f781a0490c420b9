import { connect } from "../bridge/host.ts";
import { forgetTextures } from "../bridge/known-textures.ts";
import { LOG_CALLS, SCENE_CALLS, SIDE_RANGE, WINDOW_CALLS } from "../protocol/tables/core-calls.ts";
import { ageInput } from "./input.ts";
import { closeLoop, openLoop } from "./main-loop.ts";
import { sprintf } from "./sprintf.ts";
import { dropLocks } from "./textures.ts";

/** Starting, stopping, the window and the log. */
export interface SystemFunctions {
  /**
   * Opens the screen. Graphics and sound need it, so call it first, after `smVidMode`.
   * @returns false, with the cause in the log, if the video mode is not possible.
   */
  smInit(): boolean;
  /** Ends the main loop and frees every texture, target and sound. `smInit` may be called again. */
  smFinale(): void;
  /**
   * Sets the size of the screen, which is 800 x 600 unless you do. After `smInit`, only `windowed` can change. A browser
   * goes full screen only on the user's say, so `windowed = false` makes the player offer it.
   */
  smVidMode(resX: number, resY: number, windowed: boolean): void;
  /** The size of the screen in pixels, or null while it is not open. */
  smGetScreenSize(): { width: number; height: number } | null;
  /** Sets the title that the player shows. It starts as "untitled". */
  smWinTitle(title: string): void;
  /** From now on, also writes the log to this file in the cart's output area. */
  smLogFile(path: string): void;
  /** Writes to standard error and the log file, with a C format as in `sprintf`. */
  smLog(format: string, ...args: unknown[]): void;
  /** Saves the screen to the cart's output area: as BMP if `path` ends in .bmp, else as PNG. */
  smScreenShot(path: string): void;
  /** The name of the display driver. It is the same on every back end, so that a cart runs alike on all. */
  smGetDispDriver(): string;
}

const host = connect({ ...WINDOW_CALLS, ...LOG_CALLS, ...SCENE_CALLS });

export function resetCore(): void {
  host.resetCore({});
}

export const systemFunctions: SystemFunctions = {
  smInit() {
    const ready = host.smInit({});
    if (ready) openLoop();
    return ready;
  },
  smFinale() {
    host.smFinale({});
    forgetTextures();
    dropLocks();
    ageInput();
    closeLoop();
  },
  smVidMode: (width, height, windowed) => host.smVidMode({ width, height, windowed }),
  smGetScreenSize() {
    const sides = host.smGetScreenSize({});
    return sides === 0 ? null : { width: Math.floor(sides / SIDE_RANGE), height: sides % SIDE_RANGE };
  },
  smWinTitle: (title) => host.smWinTitle({ title }),
  smLogFile: (path) => host.smLogFile({ path }),
  smLog: (format, ...args) => host.smLog({ text: sprintf(format, ...args) }),
  smScreenShot: (path) => host.smScreenShot({ path }),
  smGetDispDriver: () => "SMELT Console",
};

import { FPS_VSYNC } from "../../../../sdk/protocol/constants.ts";
import { SIDE_RANGE, WINDOW_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { cutText } from "../../../base/cut-text.ts";
import { LIMITS } from "../../../base/limits.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import type { Surface } from "../../../graphics/backend.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { type Clock, DEFAULT_FPS, MAX_FPS } from "../../clock.ts";
import type { Device } from "../device.ts";
import type { Log } from "./log.ts";

/** What a cart has asked of its window. It is a new object after each change. */
export interface WindowState {
  /** From the cart: show it as text. */
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly windowed: boolean;
  readonly mouseGrab: boolean;
  /** Between smInit and smFinale. */
  readonly isOpen: boolean;
  /** Outlives smFinale, so that the last frame can still be shown. */
  readonly screen: Surface;
}

const MAX_TITLE = 200;
const DEFAULTS = { title: "untitled", width: 800, height: 600, windowed: false };

export function isSurfaceSize(width: number, height: number): boolean {
  return Math.min(width, height) >= 1 && Math.max(width, height) <= LIMITS.textureSide;
}

function screenOf(width: number, height: number): Surface {
  return { kind: "surface", width, height, samples: 0 };
}

export class CartWindow implements Device {
  state: WindowState = {
    ...DEFAULTS,
    mouseGrab: false,
    isOpen: false,
    screen: screenOf(DEFAULTS.width, DEFAULTS.height),
  };

  readonly services: readonly Service[] = [
    serve(WINDOW_CALLS, {
      smInit: () => this.state.isOpen || this.open(),
      smFinale: () => {
        this.onFinale();
        this.change({ isOpen: false, mouseGrab: false });
      },
      resetCore: () => {
        this.change(DEFAULTS);
        this.clock.setFps(DEFAULT_FPS);
        this.log.closeFile();
      },
      smWinTitle: ({ title }) => this.change({ title: cutText(title, MAX_TITLE) }),
      smVidMode: ({ width, height, windowed }) => {
        this.change(
          this.state.isOpen ? { windowed } : { width: Math.trunc(width), height: Math.trunc(height), windowed },
        );
      },
      smGetScreenSize: () => (this.state.isOpen ? this.state.width * SIDE_RANGE + this.state.height : 0),
      smSetMouseGrab: ({ enabled }) => this.change({ mouseGrab: enabled }),
      smSetFPS: ({ fps }) => {
        if (fps < FPS_VSYNC) throw new MisuseError(`fps must be a positive number, FPS_VSYNC or FPS_FREE, not ${fps}`);
        this.clock.setFps(fps > 0 ? Math.min(Math.max(fps, 1), MAX_FPS) : 0);
      },
    }),
  ];

  constructor(
    private readonly clock: Clock,
    private readonly log: Log,
    private readonly onFinale: () => void,
  ) {}

  /** For the calls that need smInit. */
  requireOpen(): void {
    if (!this.state.isOpen) throw new MisuseError("call smInit first");
  }

  capture(): Memento {
    return captureState(this);
  }

  private open(): boolean {
    const { width, height } = this.state;
    if (isSurfaceSize(width, height)) this.change({ isOpen: true, screen: screenOf(width, height) });
    else
      this.log.warn(
        `smInit: the video mode ${width} x ${height} is not possible. Each side must be 1 to ${LIMITS.textureSide}`,
      );
    return this.state.isOpen;
  }

  private change(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
  }
}

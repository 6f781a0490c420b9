import type { Fault } from "../../console/fault.ts";
import type { TouchControls } from "../../formats/cart/player-settings.ts";
import type { Difference } from "../../net/checks.ts";
import type { Roster } from "../../net/protocol/messages.ts";
import type { Setup } from "../../net/protocol/setup.ts";

export type MatchRequest = { readonly relay: string; readonly name: string } & (
  | { readonly setup: Setup }
  | { readonly room: string; readonly plays: boolean; readonly token?: string }
);

export type Phase =
  | "connecting"
  | "downloading"
  | "starting"
  | "catchingUp"
  | "playing"
  | "reconnecting"
  | "ended"
  | "faulted"
  | "failed";

/** What the page knows of a match. Its texts come from strangers: show them as text. */
export interface MatchState {
  readonly phase: Phase;
  /** Of downloading or of catching up. */
  readonly percent: number;
  readonly roster: Roster;
  readonly ticket?: { readonly room: string; readonly token: string };
  readonly pingMs: number;
  readonly inputDelay: number;
  /** The game stands still for want of someone's input. */
  readonly isWaiting: boolean;
  readonly difference?: Difference;
  readonly fault?: Fault;
  readonly failure?: string;
  /** Once the cart has started. */
  readonly manifest?: { readonly title: string; readonly touchControls?: TouchControls };
}

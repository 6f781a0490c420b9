import type { InputEvent } from "../../../sdk/protocol/input.ts";

/** Where a device sends what the user does, until `signal` ends it. */
export interface InputSink {
  readonly signal: AbortSignal;
  send(event: InputEvent): void;
}

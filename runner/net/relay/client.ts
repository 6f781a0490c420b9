import type { Refusal, RelayMessage } from "../protocol/messages.ts";
import { BURST_SECONDS, type RelayLimits } from "./limits.ts";

/** The relay's end of a socket. */
export interface Wire {
  /** Whose limits it counts towards, if anyone's. */
  readonly address: string | undefined;
  readonly bufferedBytes: number;
  send(data: string | Uint8Array): void;
  close(): void;
}

/** One connection to the relay, and what it may still send. */
export class Client {
  heardAt: number;
  /** Why it is to be dropped. That waits until the relay is between two messages. */
  refusal: Refusal | undefined;
  private messages: number;
  private bytes: number;

  constructor(
    readonly wire: Wire,
    private readonly limits: RelayLimits,
    readonly openedAt: number,
  ) {
    this.heardAt = openedAt;
    this.messages = limits.messagesPerSecond * BURST_SECONDS;
    this.bytes = limits.bytesPerSecond * BURST_SECONDS;
  }

  /** Counts a message, and tells whether the client has kept within its rates. */
  mayHaveSent(length: number, now: number): boolean {
    const seconds = (now - this.heardAt) / 1000;
    const refilled = (left: number, rate: number): number => Math.min(left + seconds * rate, rate * BURST_SECONDS);
    this.heardAt = now;
    this.messages = refilled(this.messages, this.limits.messagesPerSecond) - 1;
    this.bytes = refilled(this.bytes, this.limits.bytesPerSecond) - length;
    return this.messages >= 0 && this.bytes >= 0;
  }

  tell(message: RelayMessage): void {
    this.send(JSON.stringify([message]));
  }

  send(data: string | Uint8Array): void {
    if (this.wire.bufferedBytes > this.limits.bufferedBytes) this.refusal ??= "slow";
    if (!this.refusal) this.wire.send(data);
  }
}

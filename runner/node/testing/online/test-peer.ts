import type { InputEvent } from "../../../../sdk/protocol/input.ts";
import { unpackValue } from "../../../../sdk/protocol/values.ts";
import type { Status } from "../../../console/machine.ts";
import type { RgbaImage } from "../../../formats/image/rgba-image.ts";
import { encodeReplay } from "../../../formats/replay/replay.ts";
import { Controls } from "../controls.ts";
import type { Untyped } from "../test-cart.ts";
import type { SimulatedPeer } from "./simulated-peer.ts";

/** One person in a match. Their keys and pad are their seat's, whichever pad you name. */
export class TestPeer<Exports = Untyped> extends Controls {
  readonly #parts: SimulatedPeer;

  /** Use `loadMatch`, or a match's `join`. */
  constructor(parts: SimulatedPeer) {
    super();
    this.#parts = parts;
  }

  /** The gamepad that the cart knows them by; undefined for one who watches. */
  get seat(): number | undefined {
    return this.#parts.connection.roster.yours ?? undefined;
  }

  /** The frame that they see. Their game may rest on a wrong prediction, until the match has settled. */
  get frame(): number {
    return this.#parts.machine.frame;
  }

  /** The last frame that they have run with everyone's true input. */
  get confirmedFrame(): number {
    return this.#parts.peer.recording.frames.length;
  }

  /** As of `confirmedFrame`. */
  get status(): Status {
    return this.#parts.peer.outcome.status;
  }

  /** How many times they have gone back. */
  get rollbacks(): number {
    return this.#parts.peer.rollback.stats.rollbacks;
  }

  /** Sixtieths of a second from a press of theirs to its effect. */
  get inputDelay(): number {
    return this.#parts.peer.pace.delay;
  }

  /** A fresh copy of the entry module's exports. Its functions cannot be called, as the others would not call them. */
  get exports(): Exports {
    // Only the caller of loadMatch can know what the cart exports.
    return unpackValue(this.#parts.machine.readExports()) as Exports;
  }

  /** The lines written with `console.log`, up to `confirmedFrame`. */
  get log(): string[] {
    return this.#parts.log.filter(({ stream }) => stream === "out").map(({ text }) => text);
  }

  /** The file of each sound that has begun to play for them, oldest first. */
  get heard(): string[] {
    return [...this.#parts.heard];
  }

  /** The screen as RGBA, top row first. */
  screen(): RgbaImage {
    return this.#parts.machine.screen();
  }

  /** The match up to `confirmedFrame`, as an ordinary replay. */
  saveReplay(): Uint8Array {
    return encodeReplay(this.#parts.peer.recording.toReplay());
  }

  /** Freezes their page for some milliseconds of the match's time. */
  stall(ms: number): void {
    const { line } = this.#parts;
    line.frozenUntil = line.now() + ms;
  }

  /** Cuts their connection, until `comeBack`. */
  drop(): void {
    this.#parts.line.setCut(true);
  }

  comeBack(): void {
    this.#parts.line.setCut(false);
  }

  /** Gives their seat up for good. */
  leave(): void {
    this.#parts.connection.leave();
    this.#parts.hasLeft = true;
  }

  override send(...events: InputEvent[]): void {
    super.send(...events);
    for (const event of this.pending) this.#parts.input.push(event);
    this.pending = [];
  }
}

import type { Replay, StateCheck } from "../../formats/replay/replay.ts";
import type { FrameInput } from "../../formats/replay/replay-input.ts";

/** One change to a recording, as data that `postMessage` can carry. */
export type RecordingChange =
  | { readonly kind: "frame"; readonly input: FrameInput }
  | { readonly kind: "check"; readonly check: StateCheck }
  /** Drops all that comes after this frame. */
  | { readonly kind: "cut"; readonly frame: number }
  | { readonly kind: "replace"; readonly replay: Replay };

/** A replay in the making. A page mirrors a worker's by applying the same changes, and so has it after a hang. */
export class Recording {
  private header: Pick<Replay, "cart" | "start"> | undefined;
  private frameList: FrameInput[] = [];
  private checkMap = new Map<number, StateCheck>();
  private lastChecked = 0;

  /** The input of frame 1 comes first. */
  get frames(): readonly FrameInput[] {
    return this.frameList;
  }

  /** 0 if there is no check. */
  get lastCheckedFrame(): number {
    return this.lastChecked;
  }

  checkAt(frame: number): StateCheck | undefined {
    return this.checkMap.get(frame);
  }

  /** The first change must be a "replace". */
  apply(change: RecordingChange): void {
    if (change.kind === "frame") this.frameList.push(change.input);
    else if (change.kind === "check") this.addCheck(change.check);
    else this.replace(change.kind === "cut" ? this.toReplay(change.frame) : change.replay);
  }

  /** A copy, up to and including `lastFrame`. */
  toReplay(lastFrame: number = this.frameList.length): Replay {
    if (!this.header) throw new Error("The recording has not begun");
    const checks = [...this.checkMap.values()].filter((check) => check.frame <= lastFrame);
    return { ...this.header, frames: this.frameList.slice(0, lastFrame), checks };
  }

  private addCheck(check: StateCheck): void {
    this.checkMap.set(check.frame, check);
    this.lastChecked = check.frame;
  }

  private replace({ cart, start, frames, checks }: Replay): void {
    this.header = { cart, start };
    this.frameList = [...frames];
    this.checkMap = new Map();
    this.lastChecked = 0;
    for (const check of checks) this.addCheck(check);
  }
}

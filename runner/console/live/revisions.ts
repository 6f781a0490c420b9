import { captureState, type Memento } from "../../base/memento.ts";
import type { FileMap } from "../../base/paths.ts";
import type { Device } from "../devices/device.ts";

/** The files that were in force from the end of one frame on. */
export interface Revision {
  readonly frame: number;
  readonly files: FileMap;
  readonly previous: Revision | undefined;
  /** Patches it in again, for a rewind or for the debugger, which may go back any distance. */
  readonly redo?: () => void;
}

/** The edits that a run has had. Which of them the machine has now is part of its snapshots. */
export class Revisions implements Device {
  readonly services = [];
  state: Revision;
  /** Later than `state` after a rewind. */
  private newest: Revision;

  constructor(files: FileMap) {
    this.state = { frame: 0, files, previous: undefined };
    this.newest = this.state;
  }

  /** Oldest first, with those that a rewind has left in the future. */
  get all(): Revision[] {
    const all: Revision[] = [];
    for (let each: Revision | undefined = this.newest; each; each = each.previous) all.push(each);
    return all.reverse();
  }

  add(revision: Omit<Revision, "previous">): void {
    this.state = { ...revision, previous: this.state };
    this.newest = this.state;
  }

  /** The run goes another way from here. */
  cutFuture(): void {
    this.newest = this.state;
  }

  /** Call this after a frame has been run again, to make the edits that were made after it the first time. */
  follow(frame: number): void {
    if (this.newest === this.state) return;
    for (const each of this.all) {
      if (each.previous !== this.state || each.frame !== frame || !each.redo) continue;
      each.redo();
      this.state = each;
    }
  }

  capture(): Memento {
    return captureState(this);
  }
}

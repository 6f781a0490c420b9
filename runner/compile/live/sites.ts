import type { Memento } from "../../base/memento.ts";
import type { CartFunction } from "./outline/types.ts";

/** One compiled copy of a function in the sandbox. Closures made from it may live on, so it is never forgotten. */
export interface Site {
  readonly id: number;
  readonly identity: number;
  readonly home: CartFunction["home"];
  /** Absent where its hook only reports that it runs. */
  readonly hook?: {
    readonly head: string;
    /** How many arguments it can pass on as they came, or -1 if its parameters take them apart. */
    readonly plainParameters: number;
    /** The source names of the outer variables that it passes on, in order. */
    readonly offers: readonly string[];
    readonly offersThis: boolean;
  };
  /** The code that a call runs now: whole, and without the functions inside it. */
  readonly text: string;
  readonly ownText: string;
}

/** Which functions have run, by their identities. What a patch runs counts as start-up. */
export class Trace {
  private atStart = new Set<number>();
  private inPlay = new Set<number>();
  /** Whether a memento holds the sets, so that they must be copied before a change. */
  private isShared = false;

  add(identity: number, isInPlay: boolean): void {
    if ((isInPlay ? this.inPlay : this.atStart).has(identity)) return;
    if (this.isShared) [this.atStart, this.inPlay] = [new Set(this.atStart), new Set(this.inPlay)];
    this.isShared = false;
    (isInPlay ? this.inPlay : this.atStart).add(identity);
  }

  ranAtStart(identity: number): boolean {
    return this.atStart.has(identity);
  }

  ranOnlyAtStart(identity: number): boolean {
    return this.atStart.has(identity) && !this.inPlay.has(identity);
  }

  hasRun(identity: number): boolean {
    return this.atStart.has(identity) || this.inPlay.has(identity);
  }

  capture(): Memento {
    const { atStart, inPlay } = this;
    this.isShared = true;
    return {
      holds: [],
      restore: (): void => {
        [this.atStart, this.inPlay, this.isShared] = [atStart, inPlay, true];
      },
    };
  }
}

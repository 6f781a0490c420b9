import { captureState, combineMementos, type Memento } from "../../../base/memento.ts";
import type { Point, Rect } from "../crowds/looks.ts";
import { Bullets } from "./bullets.ts";
import type { Settings } from "./settings.ts";

/** How the bullets were last moved. */
export interface Update {
  readonly seconds: number;
  readonly edge: Settings["edge"];
  readonly field: Rect;
}

/** All that the host knows of one smSwarm. */
export class Swarm {
  state: { readonly settings: Settings; readonly target: Point | null; readonly lastUpdate: Update | null };
  readonly bullets = new Bullets();
  /** Those that the last update removed. They may have hit something on their way out, so sweeps still find them. */
  readonly spent = new Bullets();

  constructor(
    settings: Settings,
    private seed: number,
  ) {
    this.state = { settings, target: null, lastUpdate: null };
  }

  /** From 0 up to 1: a Weyl sequence through an integer hash. */
  random(): number {
    this.seed = (this.seed + 0x9e3779b9) | 0;
    let bits = Math.imul(this.seed ^ (this.seed >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  release(): void {
    this.bullets.release();
    this.spent.release();
  }

  capture(): Memento {
    const { seed } = this;
    const restore = (): void => {
      this.seed = seed;
    };
    return combineMementos([captureState(this), this.bullets.capture(), this.spent.capture(), { holds: [], restore }]);
  }
}

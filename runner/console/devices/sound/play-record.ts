import { captureState, type Memento } from "../../../base/memento.ts";

/** One successful call of smSFXPlay, with its values as they were after clamping. */
export interface PlayedSound {
  /** The file, as the cart named it. */
  readonly name: string;
  /** 0 for the cart's start-up. */
  readonly frame: number;
  readonly volume: number;
  readonly pan: number;
  readonly pitch: number;
  readonly loop: boolean;
  readonly channel: number;
}

interface Link {
  readonly played: PlayedSound;
  readonly count: number;
  readonly previous?: Link;
}

const KEPT = 20_000;

function unroll(latest: Link | undefined): PlayedSound[] {
  const list: PlayedSound[] = [];
  for (let link = latest; link; link = link.previous) list.push(link.played);
  return list.reverse();
}

/** At least the latest 20,000 plays, in chains that snapshots share. */
export class PlayRecord {
  state: { readonly older?: Link; readonly recent?: Link } = {};

  add(played: PlayedSound): void {
    const { older, recent } = this.state;
    const count = (recent?.count ?? 0) + 1;
    const link = { played, count, previous: recent };
    this.state = count === KEPT ? { older: link } : { older, recent: link };
  }

  list(): PlayedSound[] {
    return [...unroll(this.state.older), ...unroll(this.state.recent)];
  }

  capture(): Memento {
    return captureState(this);
  }
}

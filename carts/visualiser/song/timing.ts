import { countUpTo, Steps } from "./steps.ts";

export interface Metre {
  readonly beats: number;
  /** 4 for crotchets, 8 for quavers. */
  readonly unit: number;
}

export interface BarLine {
  /** Counted from 1. */
  readonly number: number;
  readonly time: number;
}

interface MetreSpan {
  readonly tick: number;
  readonly barTicks: number;
  readonly firstBar: number;
}

const COMMON_TIME: Metre = { beats: 4, unit: 4 };
const USUAL_CROTCHET_SECONDS = 0.5;
const MAX_BAR_LINES = 200;
const SLACK = 1e-6;

/** A song's tempo and metre, by which its ticks become seconds and bars. Add their changes, and then `settle`. */
export class Timing {
  /** Seconds to a crotchet, by tick. */
  readonly tempos: Steps<number> = new Steps(USUAL_CROTCHET_SECONDS);
  /** By tick. */
  readonly metres: Steps<Metre> = new Steps(COMMON_TIME);
  /** The time of each change of tempo. */
  private readonly tempoTimes: number[] = [];
  private readonly spans: MetreSpan[] = [];

  /** A file that counts in film frames `hasFixedTicks`, whose length no tempo changes. */
  constructor(
    private readonly ticksPerCrotchet: number,
    private readonly hasFixedTicks: boolean,
  ) {
    this.tempos.add(0, USUAL_CROTCHET_SECONDS);
    this.metres.add(0, COMMON_TIME);
  }

  settle(): void {
    const { tempos, metres, tempoTimes, spans } = this;
    tempos.settle();
    metres.settle();
    for (const [index, tick] of tempos.moments.entries())
      tempoTimes.push(index === 0 ? 0 : this.timeAt(index - 1, tick));
    for (const [index, tick] of metres.moments.entries()) {
      const { beats, unit } = metres.values[index];
      const last = spans.at(-1);
      // A change in the middle of a bar starts a new one.
      const firstBar = last ? last.firstBar + Math.ceil((tick - last.tick) / last.barTicks - SLACK) : 1;
      spans.push({ tick, firstBar, barTicks: (this.ticksPerCrotchet * 4 * beats) / unit });
    }
  }

  secondsOf(tick: number): number {
    return this.timeAt(countUpTo(this.tempos.moments, tick) - 1, tick);
  }

  tickOf(seconds: number): number {
    const index = countUpTo(this.tempoTimes, seconds + SLACK) - 1;
    return this.tempos.moments[index] + (seconds + SLACK - this.tempoTimes[index]) / this.tickSeconds(index);
  }

  barAt(seconds: number): number {
    const tick = this.tickOf(seconds);
    const span = this.spans[countUpTo(this.metres.moments, tick) - 1];
    return span.firstBar + Math.floor((tick - span.tick) / span.barTicks);
  }

  barLines(from: number, to: number): BarLine[] {
    const lines: BarLine[] = [];
    let index = countUpTo(this.metres.moments, this.tickOf(from)) - 1;
    for (let number = this.barAt(from); lines.length < MAX_BAR_LINES; number++) {
      while (this.spans[index + 1]?.firstBar <= number) index++;
      const { tick, firstBar, barTicks } = this.spans[index];
      const time = this.secondsOf(tick + (number - firstBar) * barTicks);
      if (time > to) break;
      if (time >= from - SLACK) lines.push({ number, time });
    }
    return lines;
  }

  private tickSeconds(index: number): number {
    return (this.hasFixedTicks ? USUAL_CROTCHET_SECONDS : this.tempos.values[index]) / this.ticksPerCrotchet;
  }

  private timeAt(index: number, tick: number): number {
    return this.tempoTimes[index] + (tick - this.tempos.moments[index]) * this.tickSeconds(index);
  }
}

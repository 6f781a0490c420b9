/** Frames are timed in whole multiples of this, so that the snapshots and checks among them count. */
export const FRAME_BLOCK = 60;

/** The median of some samples, with their quartiles, their mean and their 99th percentile. */
export interface Spread {
  /** The figure to publish: the median, or for frames the mean. */
  readonly value: number;
  readonly median: number;
  readonly low: number;
  readonly high: number;
  readonly mean: number;
  readonly p99: number;
}

/** What a benchmark found, by name. Names end in their unit, unless they are ratios or counts. */
export type Figures = Record<string, number | Spread>;

function meanOf(samples: readonly number[]): number {
  return samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
}

export function spreadOf(samples: readonly number[]): Spread {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  return { value: at(0.5), median: at(0.5), low: at(0.25), high: at(0.75), mean: meanOf(samples), p99: at(0.99) };
}

function blockMeans(frames: readonly number[]): number[] {
  if (frames.length === 0 || frames.length % FRAME_BLOCK !== 0) {
    throw new Error(`${frames.length} frames were timed, which is no multiple of ${FRAME_BLOCK}`);
  }
  return Array.from({ length: frames.length / FRAME_BLOCK }, (_, block) =>
    meanOf(frames.slice(block * FRAME_BLOCK, (block + 1) * FRAME_BLOCK)),
  );
}

/** The times of frames in a row. A median would leave out the few that take a snapshot. */
export function frameTimes(frames: readonly number[]): Spread {
  return { ...spreadOf(frames), value: meanOf(blockMeans(frames)) };
}

/** One side's mean frame over another's. The spread is that of the same ratio in each block of frames. */
export function frameRatio(ours: readonly number[], theirs: readonly number[]): Spread {
  return { ...ratioOf(blockMeans(ours), blockMeans(theirs)), value: meanOf(ours) / meanOf(theirs) };
}

/** Divides round by round, so that what slowed a whole round cancels out. */
export function ratioOf(ours: readonly number[], theirs: readonly number[]): Spread {
  return spreadOf(ours.map((sample, round) => sample / theirs[round]));
}

/** Takes one sample of each side in every round, each round starting with the next side. Gives a list for each side. */
export async function interleave<Sample>(
  sides: readonly (() => Sample | Promise<Sample>)[],
  { warmUp, rounds }: { warmUp: number; rounds: number },
): Promise<Sample[][]> {
  const samples: Sample[][] = sides.map(() => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (let turn = 0; turn < sides.length; turn++) {
      const side = (round + turn) % sides.length;
      samples[side].push(await sides[side]());
    }
  }
  return samples.map((list) => list.slice(warmUp));
}

/** The processor time of all this process's threads. */
export function cpuMsOf(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The processor time up to each call of `lap`. What `work` does after the last counts with that one. */
export function cpuLapsOf(work: (lap: () => void) => void): number[] {
  const now = (): number => Object.values(process.cpuUsage()).reduce((user, system) => user + system) / 1000;
  const marks = [now()];
  work(() => marks.push(now()));
  marks[marks.length - 1] = now();
  return marks.slice(1).map((mark, before) => mark - marks[before]);
}

export function requireDrawn(side: string, drawn: number, wanted: number): void {
  if (drawn !== wanted) throw new Error(`${side} drew ${drawn} sprites, not ${wanted}`);
}

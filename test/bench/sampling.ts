/** The median of some samples, with their quartiles and their mean. */
export interface Spread {
  readonly median: number;
  readonly low: number;
  readonly high: number;
  readonly mean: number;
}

/** What a benchmark found, by name. Names end in their unit, unless they are ratios or counts. */
export type Figures = Record<string, number | Spread>;

export function spreadOf(samples: readonly number[]): Spread {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const mean = sorted.reduce((sum, sample) => sum + sample, 0) / sorted.length;
  return { median: at(0.5), low: at(0.25), high: at(0.75), mean };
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

export function requireDrawn(side: string, drawn: number, wanted: number): void {
  if (drawn !== wanted) throw new Error(`${side} drew ${drawn} sprites, not ${wanted}`);
}

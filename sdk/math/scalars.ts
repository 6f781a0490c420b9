/** The nearest number to `value` from 0 to 1. NaN gives 0. */
export function clampUnit(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

/** Adds or takes away whole periods, as few as bring `value` within 0 to `period`, both ends included. */
export function wrap(value: number, period: number): number {
  if (value > 0) return value % period === 0 ? period : value % period;
  return ((value % period) + period) % period;
}

/** The angle between two vectors, from their dot product and the product of their lengths. */
export function angleFromDot(dot: number, lengths: number): number {
  return lengths === 0 ? 0 : Math.acos(Math.max(-1, Math.min(1, dot / lengths)));
}

/** How many of the sorted numbers are at most `limit`. */
export function countUpTo(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The indices of whole numbers, in their order; equal ones keep theirs. The built-in sort needs no comparer this way. */
export function orderOf(ticks: readonly number[]): Float64Array {
  const count = ticks.length;
  const order = new Float64Array(count);
  for (let index = 0; index < count; index++) order[index] = ticks[index] * count + index;
  order.sort();
  for (let index = 0; index < count; index++) order[index] %= count;
  return order;
}

/** A value that changes at given moments, such as a channel's volume. */
export class Steps<Value> {
  moments: number[] = [];
  values: Value[] = [];

  constructor(private readonly initial: Value) {}

  add(tick: number, value: Value): void {
    this.moments.push(tick);
    this.values.push(value);
  }

  /** Call this once all steps are added. `convert` turns their ticks into the unit that `at` is asked in. */
  settle(convert: (tick: number) => number = (tick) => tick): void {
    const order = orderOf(this.moments);
    this.values = Array.from(order, (index) => this.values[index]);
    this.moments = Array.from(order, (index) => convert(this.moments[index]));
  }

  at(moment: number): Value {
    return this.values[countUpTo(this.moments, moment) - 1] ?? this.initial;
  }
}

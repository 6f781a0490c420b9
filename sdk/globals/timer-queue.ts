export interface Queued {
  /** When it runs, on the console's clock. */
  due: number;
  /** Of two that are due together, the lower runs first. */
  order: number;
  /** Its place in the queue, which only the queue sets; -1 outside it. */
  index: number;
}

function isBefore(a: Queued, b: Queued): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}

/** A binary heap from which any entry can be taken, as a debounce clears a timer in every frame. */
export class TimerQueue<T extends Queued> {
  private readonly heap: T[] = [];

  get first(): T | undefined {
    return this.heap[0];
  }

  add(entry: T): void {
    this.settle(entry, this.heap.length);
  }

  remove(entry: T): void {
    const { index } = entry;
    if (index < 0) return;
    const last = this.heap.pop();
    entry.index = -1;
    if (last && last !== entry) this.settle(last, index);
  }

  /** Puts an entry in the gap at `at`, or wherever above or below it the order holds. */
  private settle(entry: T, at: number): void {
    const { heap } = this;
    while (at > 0 && isBefore(entry, heap[(at - 1) >> 1])) at = this.move((at - 1) >> 1, at);
    for (let child = at * 2 + 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], entry)) break;
      at = this.move(child, at);
    }
    heap[at] = entry;
    entry.index = at;
  }

  /** Returns the gap that this leaves. */
  private move(from: number, to: number): number {
    this.heap[to] = this.heap[from];
    this.heap[to].index = to;
    return from;
  }
}

/** One kind of event. */
export class Signal<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  /** Returns the function that stops listening. */
  listen(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: T): void {
    for (const listener of [...this.listeners]) listener(value);
  }
}

/** An action that runs once calls to `schedule` have stopped for a while. */
export class Delayed {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly action: () => void) {}

  schedule(ms: number): void {
    this.cancel();
    this.timer = setTimeout(this.action, ms);
  }

  cancel(): void {
    clearTimeout(this.timer);
  }
}

/** One part of the machine as it was at one moment. */
export interface Memento {
  /** The large objects that this keeps alive. Mementos share what has not changed, so count each object once. */
  readonly holds: readonly { readonly byteLength: number }[];
  /** May be called any number of times. */
  restore(): void;
}

export function combineMementos(parts: readonly Memento[]): Memento {
  return {
    holds: parts.flatMap((part) => part.holds),
    restore(): void {
      for (const part of parts) part.restore();
    },
  };
}

/** For an owner that keeps all it must remember in `state`, and replaces that rather than changing it. */
export function captureState<State>(owner: { state: State }, holds: Memento["holds"] = []): Memento {
  const { state } = owner;
  return {
    holds,
    restore(): void {
      owner.state = state;
    },
  };
}

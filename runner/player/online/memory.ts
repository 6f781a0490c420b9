// What a browser remembers of online play. Storage may be blocked, and all works without it.

export type Remembered = "name" | "relay" | `seat ${string}`;

/** A seat's token lasts as long as its tab, so a reload gets the seat back and a second tab gets another. */
function storageOf(key: Remembered): Storage {
  return key.startsWith("seat") ? sessionStorage : localStorage;
}

export function recall(key: Remembered): string | undefined {
  try {
    return storageOf(key).getItem(`smelt-online ${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: Remembered, value: string): void {
  try {
    storageOf(key).setItem(`smelt-online ${key}`, value);
  } catch {
    // It is asked for again next time.
  }
}

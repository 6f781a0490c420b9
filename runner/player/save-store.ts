import type { SaveData } from "../console/devices/saves.ts";
import { FileError } from "../formats/errors.ts";
import { decodeSaveData, encodeSaveData } from "../formats/save-data.ts";

const KEY_PREFIX = "smelt-console/saves/";
/** A cart may save in every frame. */
const WRITE_INTERVAL_MS = 250;
const NOT_KEPT = "The browser's storage is blocked or full, so this game's saves last only until the page is closed";

/** Carts' saves by id. They are in localStorage, which unlike IndexedDB can still be written as the page closes. */
export class SaveStore {
  /** What has not reached the storage, for now or for good. */
  private readonly unstored = new Map<string, SaveData>();
  /** Carts whose stored data we cannot read, and so must not replace. */
  private readonly unreadable = new Set<string>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private hasWarned = false;

  constructor(
    private readonly warn: (text: string) => void,
    signal: AbortSignal,
  ) {
    window.addEventListener("pagehide", () => this.flush(), { signal });
    signal.addEventListener("abort", () => this.flush());
  }

  read(id: string): SaveData {
    const unstored = this.unstored.get(id);
    if (unstored) return unstored;
    try {
      const text = localStorage.getItem(KEY_PREFIX + id);
      return text === null ? new Map() : decodeSaveData(text, "This cart's save data");
    } catch (error) {
      if (error instanceof FileError) {
        this.unreadable.add(id);
        this.warn(`${error.message}. It is left as it is, and new saves will not be kept`);
      }
      return new Map();
    }
  }

  write(id: string, saves: SaveData): void {
    this.unstored.set(id, saves);
    this.timer ??= setTimeout(() => this.flush(), WRITE_INTERVAL_MS);
  }

  private flush(): void {
    this.timer = undefined;
    for (const [id, saves] of this.unstored) {
      if (this.unreadable.has(id)) continue;
      try {
        localStorage.setItem(KEY_PREFIX + id, encodeSaveData(saves));
        this.unstored.delete(id);
      } catch {
        if (!this.hasWarned) this.warn(NOT_KEPT);
        this.hasWarned = true;
      }
    }
  }
}

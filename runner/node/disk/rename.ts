import { rename } from "node:fs/promises";
import { setTimeout as wait } from "node:timers/promises";

/** What Windows answers while a virus scanner or an indexer has either file open. */
const LOCKED: readonly unknown[] = ["EPERM", "EBUSY", "EACCES"];
/** About five seconds in all. */
const WAITS_MS = [10, 20, 40, 80, 150, 300, 600, 1000, 1000, 1000, 1000];

/** Renames a file, and waits for a lock that may pass. */
export async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const ms of WAITS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!LOCKED.includes(Reflect.get(Object(error), "code"))) throw error;
    }
    await wait(ms);
  }
  await rename(from, to);
}

import { connect } from "../bridge/host.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { SAVE_CALLS } from "../protocol/tables/core-calls.ts";

const host = connect(SAVE_CALLS);

/** The value that `writeSave` stored under `key`, in this run or an earlier one; else `fallback`. */
export function readSave<T>(key: string, fallback: T): T {
  const json = host.readSave({ key });
  return json === null ? fallback : JSON.parse(json);
}

/**
 * Keeps a value, as JSON, for later runs of this cart and of any version with the same `id` in cart.json.
 * @returns false, keeping the old value, if the cart's saves would pass 1 MiB.
 */
export function writeSave(key: string, value: unknown): boolean {
  const json: string | undefined = JSON.stringify(value);
  if (json === undefined) throw wrongArgument("writeSave", "value", "something that JSON can hold", value);
  return host.writeSave({ key, json });
}

/** Forgets the value saved under `key`, if there is one. */
export function deleteSave(key: string): void {
  host.deleteSave({ key });
}

/** The keys that have a saved value, sorted. */
export function listSaves(): string[] {
  return host.listSaves({});
}

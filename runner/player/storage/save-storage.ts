// Saves are in localStorage, which unlike IndexedDB can still be written as the page closes.
import { FileError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { decodeSaveData, encodeSaveData, type StoredSaves } from "../../formats/storage/save-data.ts";

const SAVES = "smelt-console/saves";

/** Where the saves of a cart's id are, or with `apartFor`, those of one cart that does not share them. */
export function storageKey(id: string, apartFor?: string): string {
  return apartFor === undefined ? `${SAVES}/${id}` : `${SAVES}-apart/${JSON.stringify([id, apartFor])}`;
}

export function hasSavesApart(id: string): boolean {
  const start = storageKey(id, "").slice(0, -'"]'.length);
  try {
    return Object.keys(localStorage).some((key) => key.startsWith(start));
  } catch {
    return false;
  }
}

/** Undefined if there are none, or the storage is blocked. Throws a FileError for ones that we cannot read. */
export function readStored(key: string): StoredSaves | undefined {
  try {
    const text = localStorage.getItem(key);
    return text === null ? undefined : decodeSaveData(text, "This cart's save data");
  } catch (error) {
    if (error instanceof FileError) throw error;
    return undefined;
  }
}

/** Large saves share a part of the storage, so that they crowd out neither small ones nor the editor's journal. */
function hasRoom(key: string, length: number): boolean {
  if (length <= Math.max(LIMITS.smallSaveLength, localStorage.getItem(key)?.length ?? 0)) return true;
  const others = Object.keys(localStorage).filter((other) => other.startsWith(SAVES) && other !== key);
  return (
    others.reduce((sum, other) => sum + (localStorage.getItem(other)?.length ?? 0), length) <= LIMITS.allSavesLength
  );
}

/** Stores saves, or without any deletes them. False if the storage is blocked or full. */
export function writeStored(key: string, saves: StoredSaves): boolean {
  try {
    const text = encodeSaveData(saves);
    if (!hasRoom(key, text.length)) return false;
    if (saves.entries.size > 0) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}

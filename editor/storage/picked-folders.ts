// The folders that the user has let the editor use. They have a database of their own, which older releases ignore.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { randomId } from "./journal.ts";

type Access = { mode: "readwrite" };

// Only Chromium has these so far.
declare global {
  var showDirectoryPicker: ((options: Access & { id: string }) => Promise<FileSystemDirectoryHandle>) | undefined;
  interface FileSystemHandle {
    queryPermission(options: Access): Promise<PermissionState>;
    requestPermission(options: Access): Promise<PermissionState>;
  }
}

export interface PickedFolder {
  readonly id: string;
  readonly handle: FileSystemDirectoryHandle;
}

interface Schema extends DBSchema {
  folders: { key: string; value: PickedFolder };
}

const ID_PREFIX = "picked-";
const ACCESS: Access = { mode: "readwrite" };

async function withDatabase<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>("smelt-editor-folders", 1, {
    upgrade: (created) => void created.createObjectStore("folders", { keyPath: "id" }),
  });
  return work(database).finally(() => database.close());
}

export function canPickFolders(): boolean {
  return globalThis.showDirectoryPicker !== undefined;
}

export function isPickedId(id: string): boolean {
  return id.startsWith(ID_PREFIX);
}

/** None where storage is blocked. */
export async function listFolders(): Promise<PickedFolder[]> {
  return canPickFolders() ? withDatabase((database) => database.getAll("folders")).catch(() => []) : [];
}

/** Undefined if the user backs out. A folder that is picked again keeps its id, and with that its history. */
export async function pickFolder(): Promise<PickedFolder | undefined> {
  const handle = await globalThis
    .showDirectoryPicker?.({ ...ACCESS, id: "smelt" })
    .catch((error: unknown) =>
      error instanceof DOMException && error.name === "AbortError" ? undefined : Promise.reject(error),
    );
  if (!handle) return undefined;
  for (const known of await listFolders()) if (await known.handle.isSameEntry(handle)) return { id: known.id, handle };
  return { id: ID_PREFIX + randomId(), handle };
}

/** A folder works without this, and is then only picked again at the next visit. */
export async function rememberFolder(folder: PickedFolder): Promise<void> {
  await withDatabase((database) => database.put("folders", folder)).catch(() => {});
}

export function forgetFolder(id: string): Promise<void> {
  return withDatabase((database) => database.delete("folders", id));
}

/** After a reload the browser may have to ask the user again, which it does only just after a click. */
export async function mayUse({ handle }: PickedFolder): Promise<boolean> {
  if ((await handle.queryPermission(ACCESS)) === "granted") return true;
  return navigator.userActivation.isActive && (await handle.requestPermission(ACCESS)) === "granted";
}

import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB, type StoreNames } from "idb";
import { ConsoleError, messageOf } from "../../runner/base/errors.ts";

export const DATABASE_NAME = "smelt-editor";
/** The version of the stored format. A later one must upgrade the projects of every earlier one. */
const FORMAT_VERSION = 1;

export interface ProjectRecord {
  readonly id: string;
  readonly name: string;
  readonly changedAt: number;
  /** By path. */
  readonly revisions: ReadonlyMap<string, string>;
}

export interface VersionRecord {
  readonly project: string;
  readonly time: number;
  readonly label: string;
  /** Automatic versions make room for newer ones; those that the user asked for stay. */
  readonly automatic: boolean;
  readonly revisions: ReadonlyMap<string, string>;
}

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  files: { key: [project: string, path: string]; value: Uint8Array };
  versions: { key: [project: string, time: number]; value: VersionRecord };
  /** The bytes that versions refer to, each kept once. */
  contents: { key: [project: string, path: string, revision: string]; value: Uint8Array };
}

export type Database = IDBPDatabase<Schema>;

/** Every key that starts with a project's id. Arrays sort after all strings and numbers. */
export function keysOf(project: string): IDBKeyRange {
  return IDBKeyRange.bound([project], [project, []]);
}

/** A view would be stored with the whole of its buffer, which may be a large pack. */
export function compact(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : bytes.slice();
}

let connection: Promise<Database> | undefined;

/** The editor's database. After a failure, the next call tries afresh. */
export function database(): Promise<Database> {
  connection ??= connect().catch((error: unknown) => {
    connection = undefined;
    if (error instanceof DOMException && error.name === "VersionError") {
      throw new ConsoleError("the projects in this browser were stored by a newer version of SMELT Console");
    }
    throw new ConsoleError(`this browser blocks storage (${messageOf(error)})`);
  });
  return connection;
}

async function connect(): Promise<Database> {
  const disconnect = (): void => {
    connection = undefined;
    opened.close();
  };
  const opened = await openDB<Schema>(DATABASE_NAME, FORMAT_VERSION, {
    upgrade(created) {
      created.createObjectStore("projects", { keyPath: "id" });
      created.createObjectStore("files");
      created.createObjectStore("versions", { keyPath: ["project", "time"] });
      created.createObjectStore("contents");
    },
    blocking: disconnect,
    terminated: disconnect,
  });
  return opened;
}

/** Makes all of a change or none of it, and resolves once it is on disk. */
export async function change<const Stores extends readonly StoreNames<Schema>[], Result>(
  stores: Stores,
  action: (transaction: IDBPTransaction<Schema, Stores, "readwrite">) => Promise<Result>,
): Promise<Result> {
  const transaction = (await database()).transaction(stores, "readwrite", { durability: "strict" });
  let isOver = false;
  const done = transaction.done.finally(() => {
    isOver = true;
  });
  try {
    return (await Promise.all([action(transaction), done]))[0];
  } catch (error) {
    if (!isOver && !transaction.error) transaction.abort();
    const cause = transaction.error ?? error;
    const isFull = cause instanceof DOMException && cause.name === "QuotaExceededError";
    throw isFull ? new ConsoleError("this browser's storage is full") : cause;
  }
}

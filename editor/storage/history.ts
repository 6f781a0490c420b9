import { ConsoleError } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { revisionOf } from "../../runner/site/revision.ts";
import { change, compact, database, keysOf, type VersionRecord } from "./database.ts";

const MAX_AUTOMATIC_VERSIONS = 50;

/** The paths at which two versions differ. */
export function changedBetween(one: ReadonlyMap<string, string>, other: ReadonlyMap<string, string>): string[] {
  return [...new Set([...one.keys(), ...other.keys()])].filter((path) => one.get(path) !== other.get(path));
}

export function revisionsOf(files: FileMap): Map<string, string> {
  return new Map([...files].map(([path, bytes]) => [path, revisionOf(bytes)]));
}

/** The earlier versions of one project. They are kept in this browser, also for a folder on disk. */
export class History {
  constructor(private readonly project: string) {}

  /** The newest first. */
  async list(): Promise<VersionRecord[]> {
    return (await (await database()).getAll("versions", keysOf(this.project))).reverse();
  }

  /** An automatic version is left out if it would repeat the newest. */
  async add(files: FileMap, label: string, { automatic }: { automatic: boolean }): Promise<void> {
    const { project } = this;
    const revisions = revisionsOf(files);
    const surplus = await change(["versions", "contents"], async (transaction) => {
      const [versions, contents] = [transaction.objectStore("versions"), transaction.objectStore("contents")];
      const earlier = await versions.getAll(keysOf(project));
      const newest = earlier.at(-1);
      if (automatic && newest && changedBetween(newest.revisions, revisions).length === 0) return [];
      for (const [path, bytes] of files) {
        const key: [string, string, string] = [project, path, revisionOf(bytes)];
        if (!(await contents.getKey(key))) await contents.put(compact(bytes), key);
      }
      await versions.put({ project, time: Math.max(Date.now(), (newest?.time ?? 0) + 1), label, automatic, revisions });
      return earlier.filter((version) => version.automatic).slice(0, 1 - MAX_AUTOMATIC_VERSIONS);
    });
    if (surplus.length > 0) await this.remove(surplus);
  }

  async read({ revisions }: VersionRecord): Promise<FileMap> {
    const { store } = (await database()).transaction("contents");
    const files = new Map<string, Uint8Array>();
    for (const [path, revision] of revisions) {
      const bytes = await store.get([this.project, path, revision]);
      if (!bytes) throw new ConsoleError("That version has been deleted.");
      files.set(path, bytes);
    }
    return files;
  }

  remove(unwanted: readonly VersionRecord[]): Promise<void> {
    return change(["versions", "contents"], async (transaction) => {
      const [versions, contents] = [transaction.objectStore("versions"), transaction.objectStore("contents")];
      for (const { time } of unwanted) await versions.delete([this.project, time]);
      const kept = await versions.getAll(keysOf(this.project));
      for (const key of await contents.getAllKeys(keysOf(this.project))) {
        const [, path, revision] = key;
        if (!kept.some(({ revisions }) => revisions.get(path) === revision)) await contents.delete(key);
      }
    });
  }
}

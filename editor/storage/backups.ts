import { hashFiles } from "../../runner/base/hash.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { type BackedUpProject, type Backup, isPlayerKey } from "../../runner/formats/storage/backup.ts";
import { revisionOf } from "../../runner/site/revision.ts";
import { findProject, listProjects } from "./browser-store.ts";
import { change, compact, database, keysOf } from "./database.ts";
import { changedBetween, revisionsOf } from "./history.ts";

/** In one transaction, so that another tab's save cannot come between its parts. Nothing if it has been deleted. */
async function readProject(id: string): Promise<BackedUpProject[]> {
  const transaction = (await database()).transaction(["projects", "files", "versions", "contents"]);
  const record = await transaction.objectStore("projects").get(id);
  if (!record) return [];
  const read = new Map<string, Uint8Array>();
  async function filesOf(revisions: ReadonlyMap<string, string>, isCurrent: boolean): Promise<FileMap> {
    const files = new Map<string, Uint8Array>();
    for (const [path, revision] of revisions) {
      const key = `${revision} ${path}`;
      const bytes =
        read.get(key) ??
        (await (isCurrent
          ? transaction.objectStore("files").get([id, path])
          : transaction.objectStore("contents").get([id, path, revision])));
      if (!bytes) continue;
      read.set(key, bytes);
      files.set(path, bytes);
    }
    return files;
  }
  const files = await filesOf(record.revisions, true);
  const versions = [];
  for (const { time, label, automatic, revisions } of await transaction.objectStore("versions").getAll(keysOf(id))) {
    versions.push({ time, label, automatic, files: await filesOf(revisions, false) });
  }
  return [{ id, name: record.name, changedAt: record.changedAt, files, versions }];
}

export function storedSaves(): Map<string, string> {
  const keys = Object.keys(localStorage).filter(isPlayerKey);
  return new Map(keys.map((key) => [key, localStorage.getItem(key) ?? ""]));
}

/** Every project in this browser with its history, and every game's saves and settings. */
export async function gatherBackup(): Promise<Backup> {
  const projects: BackedUpProject[] = [];
  for (const { id } of await listProjects()) projects.push(...(await readProject(id)));
  return { projects, saves: storedSaves() };
}

/** Adds what is missing, and replaces nothing. */
function addProject({ id, name, changedAt, files, versions }: BackedUpProject): Promise<void> {
  return change(["projects", "files", "versions", "contents"], async (transaction) => {
    const [projects, contents] = [transaction.objectStore("projects"), transaction.objectStore("contents")];
    if (!(await projects.getKey(id))) {
      await projects.put({ id, name, changedAt, revisions: revisionsOf(files) });
      for (const [path, bytes] of files) await transaction.objectStore("files").put(compact(bytes), [id, path]);
    }
    for (const { files: earlier, ...version } of versions) {
      if (await transaction.objectStore("versions").getKey([id, version.time])) continue;
      await transaction.objectStore("versions").put({ ...version, project: id, revisions: revisionsOf(earlier) });
      for (const [path, bytes] of earlier) {
        const key: [string, string, string] = [id, path, revisionOf(bytes)];
        if (!(await contents.getKey(key))) await contents.put(compact(bytes), key);
      }
    }
  });
}

/** A project that differs from the one in this browser comes back as a copy beside it. */
export async function restoreProject(project: BackedUpProject): Promise<"restored" | "copied" | "present"> {
  const revisions = revisionsOf(project.files);
  for (let { id, name } = project; ; ) {
    const present = await findProject(id);
    if (!present || changedBetween(present.revisions, revisions).length === 0) {
      await addProject({ ...project, id, name });
      if (present) return "present";
      return id === project.id ? "restored" : "copied";
    }
    // Restoring the same backup again finds this copy, and makes no other.
    id += `-${hashFiles(project.files, () => true).slice(0, 8)}`;
    name = `${project.name} (from a backup)`;
  }
}

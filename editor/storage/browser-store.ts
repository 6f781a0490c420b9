import type { FileMap } from "../../runner/base/paths.ts";
import { NO_FILE, revisionOf } from "../../runner/site/revision.ts";
import { change, compact, database, keysOf, type ProjectRecord } from "./database.ts";
import type { FileStore, FileWrite } from "./file-store.ts";

/** Carries the id of a changed project to the other tabs. */
const channel = new BroadcastChannel("smelt-editor");

/** A project in IndexedDB. It comes to exist with its first write. */
export class BrowserStore implements FileStore {
  readonly place = "in this browser";

  constructor(
    readonly id: string,
    private readonly firstName: string,
  ) {}

  async list(): Promise<ReadonlyMap<string, string> | undefined> {
    return (await findProject(this.id))?.revisions;
  }

  async read(paths: readonly string[]): Promise<FileMap> {
    const { store } = (await database()).transaction("files");
    const files = new Map<string, Uint8Array>();
    for (const path of paths) {
      const bytes = await store.get([this.id, path]);
      if (bytes) files.set(path, bytes);
    }
    return files;
  }

  async write(writes: readonly FileWrite[]): Promise<string[]> {
    const written = await change(["projects", "files"], async (transaction) => {
      const [projects, files] = [transaction.objectStore("projects"), transaction.objectStore("files")];
      const record = await projects.get(this.id);
      const revisions = new Map(record?.revisions);
      const current = writes.filter(({ path, over }) => (revisions.get(path) ?? NO_FILE) === over);
      if (current.length === 0) return [];
      for (const { path, bytes } of current) {
        await (bytes ? files.put(compact(bytes), [this.id, path]) : files.delete([this.id, path]));
        if (bytes) revisions.set(path, revisionOf(bytes));
        else revisions.delete(path);
      }
      await projects.put({ id: this.id, name: record?.name ?? this.firstName, changedAt: Date.now(), revisions });
      return current.map(({ path }) => path);
    });
    channel.postMessage(this.id);
    return written;
  }

  watch(listener: () => void): () => void {
    const onMessage = ({ data }: MessageEvent): void => {
      if (data === this.id) listener();
    };
    channel.addEventListener("message", onMessage);
    return () => channel.removeEventListener("message", onMessage);
  }
}

export async function findProject(id: string): Promise<ProjectRecord | undefined> {
  return (await database()).get("projects", id);
}

/** The latest changed first. */
export async function listProjects(): Promise<ProjectRecord[]> {
  return (await (await database()).getAll("projects")).sort((a, b) => b.changedAt - a.changedAt);
}

export function renameProject(id: string, name: string): Promise<void> {
  return change(["projects"], async (transaction) => {
    const record = await transaction.objectStore("projects").get(id);
    if (record) await transaction.objectStore("projects").put({ ...record, name });
  });
}

export async function deleteProject(id: string): Promise<void> {
  await change(["projects", "files", "versions", "contents"], async (transaction) => {
    await transaction.objectStore("projects").delete(id);
    for (const name of ["files", "versions", "contents"] as const) {
      await transaction.objectStore(name).delete(keysOf(id));
    }
  });
  channel.postMessage(id);
}

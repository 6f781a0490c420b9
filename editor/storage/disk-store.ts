import { ConsoleError } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import {
  EDITOR_HEADER,
  FILE_ROUTE,
  FOLDER_ROUTE,
  type FolderListing,
  OVER_HEADER,
  STALE_STATUS,
  TESTS_ROUTE,
  type TestEvent,
} from "../../runner/site/folder-protocol.ts";
import type { FileStore, FileWrite } from "./file-store.ts";

const POLL_MS = 400;
const NOT_FOUND = 404;

/** Rejects unless the answer is a success or has the status `tolerated`. */
async function ask(url: string, init: RequestInit, tolerated?: number): Promise<Response> {
  const response = await fetch(url, { ...init, cache: "no-store" }).catch(() => {
    throw new ConsoleError("smelt edit is not running");
  });
  if (!response.ok && response.status !== tolerated) throw new ConsoleError((await response.text()).trim());
  return response;
}

function fileUrl(path: string): string {
  return `${FILE_ROUTE}?${new URLSearchParams({ path })}`;
}

async function listFolder(id: string): Promise<FolderListing> {
  return (await ask(FOLDER_ROUTE, { headers: { [EDITOR_HEADER]: id } })).json();
}

/** The folder that `smelt edit <folder>` serves. */
export class DiskStore implements FileStore {
  readonly place = "on disk";

  private constructor(
    readonly id: string,
    readonly name: string,
  ) {}

  static async connect(): Promise<DiskStore> {
    const { id, name } = await listFolder("");
    return new DiskStore(id, name);
  }

  async list(): Promise<ReadonlyMap<string, string>> {
    return new Map((await listFolder(this.id)).files);
  }

  async read(paths: readonly string[]): Promise<FileMap> {
    const files = new Map<string, Uint8Array>();
    for (const path of paths) {
      const response = await ask(fileUrl(path), { headers: { [EDITOR_HEADER]: this.id } }, NOT_FOUND);
      if (response.ok) files.set(path, new Uint8Array(await response.arrayBuffer()));
    }
    return files;
  }

  async write(writes: readonly FileWrite[]): Promise<string[]> {
    const written: string[] = [];
    // Removals come last, so that a move cut short leaves two copies rather than none.
    for (const { path, bytes, over } of writes.toSorted((a, b) => Number(!a.bytes) - Number(!b.bytes))) {
      const headers = { [EDITOR_HEADER]: this.id, [OVER_HEADER]: over };
      const init = bytes ? { method: "PUT", headers, body: bytes.slice() } : { method: "DELETE", headers };
      if ((await ask(fileUrl(path), init, STALE_STATUS)).ok) written.push(path);
    }
    return written;
  }

  /** Runs the folder's tests, until they end or `signal` aborts. */
  async *runTests(signal: AbortSignal): AsyncGenerator<TestEvent> {
    const { body } = await ask(TESTS_ROUTE, { method: "POST", headers: { [EDITOR_HEADER]: this.id }, signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    // A connection that breaks ends the events before their outcome.
    const read = async (): Promise<string | undefined> => (await reader?.read().catch(() => undefined))?.value;
    let rest = "";
    for (let text = await read(); text !== undefined; text = await read()) {
      const lines = (rest + text).split("\n");
      rest = lines.pop() ?? "";
      for (const line of lines) yield JSON.parse(line);
    }
  }

  watch(listener: () => void): () => void {
    const timer = setInterval(listener, POLL_MS);
    return () => clearInterval(timer);
  }
}

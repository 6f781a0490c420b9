import { randomUUID } from "node:crypto";
import { mkdir, open, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { asFileError } from "./file-errors.ts";
import { renameWhenFree } from "./rename.ts";

/** A large file may come in pieces. */
type Contents = Uint8Array | string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

async function replaceFile(path: string, contents: Contents, mode: number | undefined): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.smelt-${randomUUID()}.tmp`);
  const file = await open(temporary, "wx", mode);
  try {
    await writeFile(file, contents);
    await file.sync();
    await file.close();
    await renameWhenFree(temporary, path);
  } finally {
    await file.close();
    await rm(temporary, { force: true });
  }
}

/** Writes the whole file or leaves the old one as it was. Makes missing folders, and follows a symbolic link. */
export async function writeFileSafely(path: string, contents: Contents): Promise<void> {
  try {
    const old = await stat(path).catch(() => undefined);
    // A pipe or a device, such as /dev/stdout, is written to and never replaced.
    if (old && !old.isFile()) await writeFile(path, contents);
    else await replaceFile(old ? await realpath(path) : path, contents, old?.mode);
  } catch (error) {
    throw asFileError(error, path);
  }
}

import { FileError, messageOf } from "../../base/errors.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission was denied",
  EPERM: "permission was denied",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "part of this path is a file, not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

/** An error of the file system in plain words. Our own errors pass through. */
export function asFileError(error: unknown, path: string): FileError {
  if (error instanceof FileError) return error;
  return new FileError(path, CAUSES[Reflect.get(Object(error), "code")] ?? messageOf(error));
}

/** A failure whose message is meant for the user as it stands, with no host stack. */
export class ConsoleError extends Error {
  override name = "ConsoleError";
}

/** A file that cannot be used. The message names the file and the cause. */
export class FileError extends ConsoleError {
  override name = "FileError";

  constructor(
    readonly file: string,
    readonly reason: string,
  ) {
    super(`${file}: ${reason}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

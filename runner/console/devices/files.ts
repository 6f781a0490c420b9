import { FILE_CALLS } from "../../../sdk/protocol/core-calls.ts";
import { FileError } from "../../formats/errors.ts";
import { type FileMap, findPath, normalisePath } from "../../formats/paths.ts";
import { type Service, serve } from "../calls.ts";
import type { Device } from "../device.ts";
import type { Memento } from "../memento.ts";
import type { Log } from "./log.ts";
import type { OutputFiles } from "./output-files.ts";

/** All the files that a cart can read: its own, and those it has written, which come first. */
export class Files implements Device {
  readonly services: readonly Service[] = [
    serve(FILE_CALLS, {
      readFile: ({ path }) => this.read(path),
      writeFile: ({ path, data }) => void this.outputs.write(path, data),
      listFiles: () => [...new Set([...this.cartFiles.keys(), ...this.outputs.paths()])].sort(),
    }),
  ];

  constructor(
    public cartFiles: FileMap,
    readonly outputs: OutputFiles,
    private readonly log: Log,
  ) {}

  /** Don't change the bytes. Throws a FileError if there is no such file. */
  read(path: string): Uint8Array {
    const written = this.outputs.read(normalisePath(path));
    if (written) return written;
    const found = findPath(this.cartFiles, path, this.log.warnOnce);
    const bytes = found === undefined ? undefined : this.cartFiles.get(found);
    if (!bytes) throw new FileError(path, "the cart has no such file. Paths start at the cart's root");
    return bytes;
  }

  capture(): Memento {
    return this.outputs.capture();
  }
}

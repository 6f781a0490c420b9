import { FILE_CALLS } from "../../../../sdk/protocol/tables/core-calls.ts";
import { FileError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Memento } from "../../../base/memento.ts";
import { type FileMap, findPath, normalisePath } from "../../../base/paths.ts";
import { isByProduct } from "../../../formats/cart/project-files.ts";
import { type Service, serve } from "../../calls.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";
import type { OutputFiles } from "./output-files.ts";

/** All the files that a cart can read: its own, and those it has written, which come first. */
export class Files implements Device {
  /** The paths that the cart has asked for, in lower case. An edit to any other file cannot have mattered to it. */
  private readonly asked = new Set<string>();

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
    const bytes = this.find(path);
    if (bytes) return bytes;
    const hint = isByProduct(path) ? "Pages and videos are left out of carts" : "Paths start at the cart's root";
    throw new FileError(path, `the cart has no such file. ${hint}`);
  }

  find(path: string): Uint8Array | undefined {
    const normal = normalisePath(path);
    if (this.asked.size < LIMITS.cartFiles) this.asked.add(normal.toLowerCase());
    const written = this.outputs.read(normal);
    if (written) return written;
    const found = findPath(this.cartFiles, path, this.log.warnOnce);
    return found === undefined ? undefined : this.cartFiles.get(found);
  }

  wasAskedFor(path: string): boolean {
    return this.asked.has(path.toLowerCase());
  }

  capture(): Memento {
    const { cartFiles } = this;
    const outputs = this.outputs.capture();
    return {
      holds: outputs.holds,
      restore: (): void => {
        outputs.restore();
        this.cartFiles = cartFiles;
      },
    };
  }
}

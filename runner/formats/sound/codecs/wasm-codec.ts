import { FileError } from "../../../base/errors.ts";

/** For the imports that a decoder calls only when it has failed. */
export function abort(): never {
  throw new WebAssembly.RuntimeError("abort");
}

export interface CodecBuild<Entry extends string> {
  /** For messages. */
  readonly format: string;
  readonly imports: WebAssembly.Imports;
  /** What the pinned build calls each export. */
  readonly exports: Readonly<Record<Entry | "memory", string>>;
}

/** A wasm instance for one stream, which is simply dropped afterwards. If it traps, the file is blamed. */
export class WasmCodec<Entry extends string> {
  private readonly exports: WebAssembly.Exports;

  constructor(
    module: WebAssembly.Module,
    private readonly build: CodecBuild<Entry>,
    private readonly name: string,
  ) {
    this.exports = new WebAssembly.Instance(module, build.imports).exports;
  }

  get heap(): ArrayBuffer {
    const memory = this.exports[this.build.exports.memory];
    if (!(memory instanceof WebAssembly.Memory)) throw this.wrongBuild();
    return memory.buffer;
  }

  call(entry: Entry, ...args: number[]): number {
    const run = this.exports[this.build.exports[entry]];
    if (typeof run !== "function") throw this.wrongBuild();
    try {
      return run(...args);
    } catch (error) {
      throw error instanceof WebAssembly.RuntimeError ? this.damaged() : error;
    }
  }

  damaged(): FileError {
    return new FileError(this.name, `the file is damaged: its ${this.build.format} data cannot be decoded`);
  }

  private wrongBuild(): Error {
    return new Error(`The ${this.build.format} decoder is not the expected build`);
  }
}

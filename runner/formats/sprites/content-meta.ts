import { FileError } from "../../base/errors.ts";
import { type FileMap, findPath, normalisePackName, type Warn } from "../../base/paths.ts";
import { decodeText, linesOf, quoted } from "../../base/text.ts";

export const META_PATH = "content.meta";
const MAX_META_BYTES = 8 * 1024 * 1024;
// Each read counts for at least this, or tiny files that include each other many times would take seconds.
const MIN_READ_BYTES = 1024;
const MAX_NUMBER = 2 ** 24;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A rectangle of an image, which is a path in the pack. */
export interface ImagePart {
  readonly image: string;
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

/** The text files of an .anm, and the paths that they mention. */
export class MetaFiles {
  private readonly found = new Map<string, string | undefined>();
  private bytesRead = 0;

  constructor(
    private readonly files: FileMap,
    readonly name: string,
    private readonly warn: Warn,
  ) {}

  /** Remembers its answers, so that a path in the wrong case costs one search and one warning. */
  find(path: string): string | undefined {
    if (!this.found.has(path)) {
      this.found.set(
        path,
        findPath(this.files, path, (message) => this.warn(`${this.name}: ${message}`), normalisePackName),
      );
    }
    return this.found.get(path);
  }

  /** The lines that are neither blank nor a comment. */
  *lines(stated: string): Generator<MetaLine> {
    const path = this.find(stated) ?? stated;
    const bytes = this.files.get(path);
    if (!bytes) throw new FileError(this.name, `it has no ${path}`);
    this.bytesRead += Math.max(bytes.length, MIN_READ_BYTES);
    if (this.bytesRead > MAX_META_BYTES)
      throw new FileError(this.name, "its meta files are larger than 8 MiB, counting each include");
    const file = `${this.name}/${path}`;
    for (const [index, text] of linesOf(decodeText(bytes, file)).entries()) {
      const fields = text.split(",").map((field) => field.trim().replace(/^"([^"]*)"$/, "$1"));
      // Spreadsheets pad short rows with commas.
      while (fields.at(-1) === "") fields.pop();
      const isComment = /^(#|\/\/)/.test(fields[0]) && !this.files.has(fields[0]);
      if (fields.length > 0 && !isComment) yield new MetaLine(this, file, index, fields);
    }
  }
}

/** One record. Its errors name the file and the line. */
export class MetaLine {
  constructor(
    private readonly meta: MetaFiles,
    private readonly file: string,
    /** Among the lines of its file, from 0. */
    readonly lineIndex: number,
    readonly fields: readonly string[],
  ) {}

  get place(): string {
    return `${this.file}:${this.lineIndex + 1}`;
  }

  error(reason: string): FileError {
    return new FileError(this.place, reason);
  }

  /** Checks the number of fields against a form such as "A,name,mode". */
  expect(form: string, optional = 0): void {
    const missing = form.split(",").length - this.fields.length;
    if (missing < 0 || missing > optional)
      throw this.error(`expected ${form} but found ${quoted(this.fields.join(","))}`);
  }

  number(index: number, label: string): number {
    const text = this.fields[index];
    if (NUMBER.test(text) && Math.abs(Number(text)) <= MAX_NUMBER) return Number(text);
    throw this.error(`${label} must be a number within ±${MAX_NUMBER}, not ${quoted(text)}`);
  }

  count(index: number, label: string): number {
    const value = this.number(index, label);
    if (Number.isInteger(value) && value >= 0) return value;
    throw this.error(`${label} must be a whole number of 0 or more, not ${value}`);
  }

  path(index: number): string {
    let path: string | undefined;
    try {
      path = this.meta.find(this.fields[index]);
    } catch (error) {
      throw error instanceof FileError ? this.error(error.message) : error;
    }
    if (path === undefined) throw this.error(`the pack has no file ${quoted(this.fields[index])}`);
    return path;
  }

  imagePart(imageIndex: number, xIndex: number = imageIndex + 1): ImagePart {
    const [x, y, w, h] = ["x", "y", "w", "h"].map((label, offset) => this.number(xIndex + offset, label));
    return { image: this.path(imageIndex), x, y, w, h };
  }
}

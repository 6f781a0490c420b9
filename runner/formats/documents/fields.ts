import { FileError, messageOf } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import { decodeText, quoted } from "../../base/text.ts";

export const MAX_DOCUMENT_BYTES = 128 * MIB;
/** Larger than any place or size in a real file, and small enough for sums and products to stay exact. */
export const MAX_MEASURE = 2 ** 24;
/** A record that was made from a line of text has the line's number under this key. */
export const LINE = "#line";

const NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
const FLAGS = new Map<unknown, boolean>([
  ...[true, 1, "1", "true"].map((word) => [word, true] as const),
  ...[false, 0, "0", "false"].map((word) => [word, false] as const),
]);

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A number, or text that spells one; otherwise NaN. */
export function numberOf(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && NUMBER.test(value) ? Number(value) : Number.NaN;
}

function describe(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  return Array.isArray(value) ? "a list" : isRecord(value) ? "an object" : String(value);
}

/** A record of a JSON, XML or text file, checked as it is read. A getter with no fallback requires its field. */
export class Fields {
  readonly values: Readonly<Record<string, unknown>>;

  /** `trail` leads from the file's root to the record, for messages. */
  constructor(
    values: unknown,
    readonly file: string,
    private readonly trail = "",
  ) {
    if (!isRecord(values)) throw new FileError(file, `${trail || "it"} must be an object, not ${describe(values)}`);
    this.values = values;
  }

  error(reason: string): FileError {
    const line = this.values[LINE];
    if (typeof line === "number") return new FileError(`${this.file}:${line}`, reason);
    return new FileError(this.file, this.trail ? `in ${this.trail}, ${reason}` : reason);
  }

  wrong(key: string, wanted: string): FileError {
    return this.error(this.has(key) ? `${key} must be ${wanted}, not ${describe(this.get(key))}` : `${key} is missing`);
  }

  /** Undefined for null too. */
  get(key: string): unknown {
    return Object.hasOwn(this.values, key) ? (this.values[key] ?? undefined) : undefined;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  number(key: string, fallback?: number, most = MAX_MEASURE): number {
    const value = numberOf(this.get(key) ?? fallback);
    if (Math.abs(value) <= most) return value;
    throw this.wrong(key, Number.isNaN(value) ? "a number" : `within ±${most}`);
  }

  whole(key: string, fallback?: number, least = 0, most = MAX_MEASURE): number {
    const value = numberOf(this.get(key) ?? fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.wrong(key, `a whole number from ${least} to ${most}`);
  }

  text(key: string, fallback?: string): string {
    const value = this.get(key) ?? fallback;
    if (typeof value === "string") return value;
    throw this.wrong(key, "text");
  }

  /** Text that a cart looks things up by, with its accents composed as in source code. */
  name(key: string, fallback?: string): string {
    return this.text(key, fallback).normalize("NFC");
  }

  flag(key: string, fallback: boolean): boolean {
    const value = FLAGS.get(this.get(key) ?? fallback);
    if (value === undefined) throw this.wrong(key, "true or false");
    return value;
  }

  choice<Choice extends string>(key: string, choices: readonly Choice[], fallback?: Choice): Choice {
    const value = this.get(key) ?? fallback;
    const choice = choices.find((each) => each === value);
    if (choice === undefined) throw this.wrong(key, `one of ${choices.map(quoted).join(", ")}`);
    return choice;
  }

  /** Empty if it is missing. */
  list(key: string): readonly unknown[] {
    const value = this.get(key) ?? [];
    if (Array.isArray(value)) return value;
    throw this.wrong(key, "a list");
  }

  texts(key: string): string[] {
    return this.list(key).map((item) => {
      if (typeof item !== "string") throw this.wrong(key, "a list of text");
      return item.normalize("NFC");
    });
  }

  /** A list that starts with `count` numbers. */
  numbers(key: string, count: number, fallback?: readonly number[]): readonly number[] {
    if (fallback && !this.has(key)) return fallback;
    const numbers = this.list(key).slice(0, count).map(numberOf);
    if (numbers.length === count && numbers.every((number) => Math.abs(number) <= MAX_MEASURE)) return numbers;
    throw this.wrong(key, `${count} numbers`);
  }

  child(key: string): Fields {
    if (!this.has(key)) throw this.wrong(key, "an object");
    return this.inner(this.get(key), key);
  }

  optionalChild(key: string): Fields | undefined {
    return this.has(key) ? this.child(key) : undefined;
  }

  children(key: string): Fields[] {
    return this.list(key).map((item, index) => this.inner(item, `${key}[${index}]`));
  }

  /** Any record of the same file that `step` leads to from here. */
  inner(values: unknown, step: string): Fields {
    return new Fields(values, this.file, this.trail ? `${this.trail}.${step}` : step);
  }

  /** These fields, and those of `defaults` that they lack. */
  over(defaults: Fields): Fields {
    return new Fields({ ...defaults.values, ...this.values }, this.file, this.trail);
  }
}

export function checkDocumentSize(bytes: Uint8Array, file: string): void {
  if (bytes.length === 0) throw new FileError(file, "the file is empty");
  if (bytes.length > MAX_DOCUMENT_BYTES) throw new FileError(file, `it is larger than ${MAX_DOCUMENT_BYTES / MIB} MiB`);
}

export function readJson(bytes: Uint8Array, file: string): Fields {
  checkDocumentSize(bytes, file);
  const text = decodeText(bytes, file);
  let values: unknown;
  try {
    values = JSON.parse(text);
  } catch (error) {
    // Engines word this differently, and a cart can catch the message, so only the log gets their words.
    throw new JsonError(file, messageOf(error));
  }
  return new Fields(values, file);
}

export class JsonError extends FileError {
  constructor(
    file: string,
    readonly detail: string,
  ) {
    super(file, "it is not valid JSON. Is it cut short, or was it edited by hand?");
  }
}

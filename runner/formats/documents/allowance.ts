import { FileError } from "../../base/errors.ts";

/** What a value weighs besides its text. */
const VALUE_WEIGHT = 8;
const MAX_DEPTH = 64;

/** Caps something that a small file can ask for a great deal of. */
export class Allowance {
  private spent = 0;

  /** `what` completes "it has more than 100 ...". */
  constructor(
    private readonly file: string,
    private readonly most: number,
    private readonly what: string,
  ) {}

  spend(amount: number): void {
    this.spent += amount;
    if (!(this.spent <= this.most)) throw new FileError(this.file, `it has more than ${this.most} ${this.what}`);
  }

  get used(): number {
    return this.spent;
  }

  /** Spends about the length of a value as JSON, where parts that it shares are written out each time. */
  weigh<Value>(value: Value, depth = 0): Value {
    if (depth > MAX_DEPTH) throw new FileError(this.file, `its values nest more than ${MAX_DEPTH} deep`);
    this.spend(VALUE_WEIGHT + (typeof value === "string" ? value.length : 0));
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) for (const item of value) this.weigh(item, depth + 1);
    else {
      for (const key in value) {
        this.spend(key.length);
        this.weigh(value[key], depth + 1);
      }
    }
    return value;
  }
}

import { MisuseError } from "./calls.ts";

/** JSON turns NaN and the infinities into null. */
function describe(value: unknown): string {
  if (value === null) return "NaN, infinite or null";
  if (typeof value === "object") return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

export function wrongOption(name: string, wanted: string, value: unknown): MisuseError {
  return new MisuseError(`${name} must be ${wanted}, not ${describe(value)}`);
}

export function numberWithin(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  throw wrongOption(name, `a number from ${least} to ${most}`, value);
}

/** An object of options from a cart, as a "json" argument, checked as it is read. */
export class CartOptions<Name extends string> {
  private readonly given: object;

  /** With `names`, any other option is refused as a likely typo. */
  constructor(what: string, given: unknown, names?: readonly Name[]) {
    const object = given ?? {};
    if (typeof object !== "object" || Array.isArray(object)) throw wrongOption(what, "an object", given);
    this.given = object;
    const known: readonly string[] | undefined = names;
    const stray = known && Object.keys(object).find((name) => !known.includes(name));
    if (stray !== undefined)
      throw new MisuseError(`there is no ${describe(stray)} in ${what}. Use ${known?.join(", ")}`);
  }

  get(name: Name): unknown {
    return Reflect.get(this.given, name);
  }

  has(name: Name): boolean {
    return this.get(name) !== undefined;
  }

  number(name: Name, least: number, most: number): number {
    return numberWithin(name, this.get(name), least, most);
  }

  optionalNumber(name: Name, least: number, most: number): number | undefined {
    return this.has(name) ? this.number(name, least, most) : undefined;
  }

  choice<Choice extends string>(name: Name, choices: readonly Choice[]): Choice | undefined {
    const value = this.get(name);
    const choice = choices.find((candidate) => candidate === value);
    if (choice !== undefined || value === undefined) return choice;
    throw wrongOption(name, `one of ${choices.map(describe).join(", ")}`, value);
  }
}

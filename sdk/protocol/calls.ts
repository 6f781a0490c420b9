// Direct calls from the SDK to the host. A table of signatures types both ends and lets each check the arguments.
// They cost as much as a dozen sprites or more, so they suit loading, queries and large draws.

interface ArgumentTypes {
  /** Finite. */
  number: number;
  /** Any number; the host sees NaN for those that are not finite. For coordinates, which never throw. */
  float: number;
  string: string;
  boolean: boolean;
  /** The host gets a copy of its own, aligned for any view. */
  bytes: Uint8Array;
  /** Whatever JSON can carry; the host must check its shape. */
  json: unknown;
}

export type ArgumentKind = keyof ArgumentTypes;
export type Parameters = Readonly<Record<string, ArgumentKind>>;

export interface Signature<P extends Parameters = Parameters, Result = unknown> {
  readonly parameters: P;
  /** Only carries the type. A result is nothing, a Uint8Array, or whatever JSON can carry. */
  readonly result?: Result;
}

export type CallTable = Readonly<Record<string, Signature>>;

export type ArgumentsOf<P extends Parameters> = { readonly [Name in keyof P]: ArgumentTypes[P[Name]] };

/** The functions that a table describes. */
export type Calls<Table extends CallTable> = {
  readonly [Name in keyof Table]: Table[Name] extends Signature<infer P, infer Result>
    ? (args: ArgumentsOf<P>) => Result
    : never;
};

/** `returns<number>()({ path: "string" })`. Name a call after the function that makes it, as errors start with it. */
export function returns<Result = void>(): <const P extends Parameters>(parameters: P) => Signature<P, Result> {
  return (parameters) => ({ parameters });
}

export const KIND_NAMES: Readonly<Record<ArgumentKind, string>> = {
  number: "a finite number",
  float: "a number",
  string: "a string",
  boolean: "true or false",
  bytes: "a Uint8Array, such as readFile returns",
  json: "plain data",
};

export function isOfKind(value: unknown, kind: ArgumentKind): boolean {
  switch (kind) {
    case "number":
      return Number.isFinite(value);
    case "float":
      return typeof value === "number";
    case "bytes":
      return value instanceof Uint8Array;
    case "json":
      return true;
    default:
      return typeof value === kind;
  }
}

export interface Parameter {
  readonly key: string;
  readonly kind: ArgumentKind;
}

/** How one call's arguments cross the wall. */
export interface Route {
  readonly name: string;
  /** A hash of the name, which both sides can work out alone. */
  readonly id: number;
  /** In `SharedMemory.callNumbers`, booleans as 0 and 1. Most calls have no others, and so need no JSON. */
  readonly inMemory: readonly Parameter[];
  /** In one JSON array. */
  readonly inJson: readonly Parameter[];
  readonly uploaded: readonly Parameter[];
}

export function routeOf(name: string, { parameters }: Signature): Route {
  let id = 0;
  for (let at = 0; at < name.length; at++) id = (id * 31 + name.charCodeAt(at)) | 0;
  const [inMemory, inJson, uploaded]: Parameter[][] = [[], [], []];
  for (const [key, kind] of Object.entries(parameters)) {
    if (kind === "bytes") uploaded.push({ key, kind });
    else (kind === "string" || kind === "json" ? inJson : inMemory).push({ key, kind });
  }
  return { name, id, inMemory, inJson, uploaded };
}

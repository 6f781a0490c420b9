// A maker is what gives objects their fields: a class with its bases, or an object literal.
import { type Span, within } from "../../syntax/span.ts";
import type { Version } from "../match/version.ts";
import type { CartClass, Field } from "../outline/types.ts";

/** What a constructor's parameter was, as far as a living object can tell. */
export interface Argument {
  /** Code that a subclass passes to super. */
  readonly passed?: Span;
  /** The keys of the fields that it is stored in. */
  readonly storedIn: readonly string[];
  readonly fallback?: Span;
}

export interface MadeField extends Field {
  /** Code, such as `["x"]`. */
  readonly keyCode: string;
  /** By the parameters' names. */
  readonly arguments: ReadonlyMap<string, Argument>;
  /** Whether the constructor goes on to work on it. */
  readonly isSetUp: boolean;
  /** Whether a constructor's assignment sets it. */
  readonly isAssigned: boolean;
}

/** By key, in the order in which objects get them. */
export type MadeFields = ReadonlyMap<string, MadeField>;

function baseOf(version: Version, { base }: CartClass): CartClass | undefined {
  const { declarations, program } = version.outline;
  const found = base && declarations.get(program.code.slice(base.start, base.end));
  return found?.kind === "class" ? found.class : undefined;
}

/** @param given What a subclass passes on, for each parameter; undefined for the class that was constructed. */
export function fieldsOfClass(
  version: Version,
  made: CartClass,
  given?: readonly (Argument | undefined)[],
  depth = 0,
): MadeFields {
  const { wording, outline } = version;
  const codeOf = (span: Span | undefined): string => (span ? outline.program.code.slice(span.start, span.end) : "");
  const own = new Map<string, Argument>();
  for (const [at, { name, fallback }] of made.parameters.entries()) {
    const storedIn = made.fields.filter(({ start }) => codeOf(start) === name).map(({ key }) => wording.key(key));
    const passed = given && (at < given.length ? given[at]?.passed : fallback);
    if (name)
      own.set(name, {
        passed,
        storedIn: [...storedIn, ...(given?.[at]?.storedIn ?? [])],
        fallback: given ? given[at]?.fallback : fallback,
      });
  }
  const isClosed = (span: Span): boolean => version.localsIn(span).length === 0;
  const toBase =
    made.superArguments?.map((span) => (isClosed(span) ? { passed: span, storedIn: [] } : own.get(codeOf(span)))) ??
    given;
  const base = depth < 32 ? baseOf(version, made) : undefined;
  const fields = new Map(base && fieldsOfClass(version, base, toBase, depth + 1));

  // A parameter that only a base class stores can be read there.
  for (const [at, span] of made.superArguments?.entries() ?? []) {
    const [argument, name] = [own.get(codeOf(span)), base?.parameters[at]?.name];
    const storedIn =
      base?.fields.filter(({ start }) => codeOf(start) === name).map(({ key }) => wording.key(key)) ?? [];
    if (argument) own.set(codeOf(span), { ...argument, storedIn: [...argument.storedIn, ...storedIn] });
  }
  const maker = codeOf(made.constructorSpan);
  for (const field of made.fields) {
    const isAssigned = made.constructorSpan !== undefined && within([field.whole], made.constructorSpan).length > 0;
    const keyCode = wording.key(field.key);
    fields.set(keyCode, {
      ...field,
      keyCode,
      arguments: own,
      isAssigned,
      isSetUp: maker.includes(`this.${field.word}.`),
    });
  }
  return fields;
}

export function fieldsOfLiteral({ wording }: Version, fields: readonly Field[]): MadeFields {
  return new Map(
    fields.map((field) => [
      wording.key(field.key),
      { ...field, keyCode: wording.key(field.key), arguments: new Map(), isAssigned: false, isSetUp: false },
    ]),
  );
}

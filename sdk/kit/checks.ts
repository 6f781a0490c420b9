import { listNearNames } from "../protocol/near-names.ts";

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : `{ ${Object.keys(value).slice(0, 6).join(", ")} }`;
}

export function wrong(caller: string, name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${caller}: ${name} must be ${wanted}, not ${shown(value)}`);
}

/** For what is drawn. As in SMELT, a NaN draws nothing and is no error. */
export function checkNumbers(caller: string, values: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (typeof value !== "number") throw wrong(caller, name, "a number", value);
  }
}

/** For what is kept, where one NaN would spread. */
export function checkFinite(caller: string, values: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throw wrong(caller, name, "a finite number", value);
  }
}

export function checkPositive(caller: string, name: string, value: number): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw wrong(caller, name, "a number above 0", value);
}

export function checkFunction(caller: string, name: string, value: unknown): void {
  if (typeof value !== "function") throw wrong(caller, name, "a function, as in () => { ... }", value);
}

export function unknownName(caller: string, kind: string, name: string, known: readonly string[], fix: string): Error {
  if (typeof name !== "string") return wrong(caller, `the ${kind}`, "a name", name);
  const nearest = known.length > 0 ? ` The nearest are ${listNearNames(name, known)}.` : "";
  return new Error(`${caller}: there is no ${kind} ${JSON.stringify(name)}.${nearest} ${fix}`);
}

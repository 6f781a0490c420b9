import type { OptionValue } from "../../../sdk/protocol/tables/option-calls.ts";

export const OPTION_TYPES = ["integer", "number", "boolean", "color", "choice", "text", "file"] as const;
export const MAX_OPTION_TEXT = 4096;

/** An option as a cart declared it. Its texts come from the cart: show them as text. */
export interface DeclaredOption {
  readonly key: string;
  readonly type: (typeof OPTION_TYPES)[number];
  readonly default: OptionValue;
  readonly label: string;
  readonly description: string;
  readonly group: string;
  readonly min?: number;
  readonly max?: number;
  readonly choices: readonly string[];
  readonly extensions: readonly string[];
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const HEXADECIMAL = /^0x[\da-f]+$/i;
const OPAQUE = 0xff000000;
const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

function parseNumber({ type, min, max }: DeclaredOption, text: string): number | undefined {
  const value = DECIMAL.test(text) || HEXADECIMAL.test(text) ? Number(text) : Number.NaN;
  const isOfType = type === "integer" ? Number.isSafeInteger(value) : Number.isFinite(value);
  return isOfType && value >= (min ?? value) && value <= (max ?? value) ? value : undefined;
}

/** Qt stores a colour in decimal, and as a negative number if it took it for signed. */
function parseColour(text: string): number | undefined {
  const digits = /^(?:0x|#)([\da-f]{6}|[\da-f]{8})$/i.exec(text)?.[1];
  if (digits) return Number.parseInt(digits, 16) + (digits.length === 6 ? OPAQUE : 0);
  const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
  return value >= -(2 ** 31) && value < 2 ** 32 ? value >>> 0 : undefined;
}

function parseChoice({ choices }: DeclaredOption, text: string): string | undefined {
  const loosely = (words: string): string => words.toLowerCase().replace(/[\s_-]+/g, " ");
  return (
    choices.find((choice) => choice === text) ??
    choices.find((choice) => loosely(choice) === loosely(text)) ??
    (/^\d+$/.test(text) ? choices[Number(text)] : undefined)
  );
}

/** The value that a user's text stands for, or undefined if the option cannot have it. */
export function parseOptionValue(option: DeclaredOption, text: string): OptionValue | undefined {
  switch (option.type) {
    case "integer":
    case "number":
      return parseNumber(option, text.trim());
    case "boolean":
      return BOOLEANS.get(text.trim().toLowerCase());
    case "color":
      return parseColour(text.trim());
    case "choice":
      return parseChoice(option, text.trim());
    default:
      return text.length <= MAX_OPTION_TEXT ? text : undefined;
  }
}

/** The text that `parseOptionValue` turns into this value. */
export function formatOptionValue({ type }: DeclaredOption, value: OptionValue): string {
  return type === "color" ? `0x${Number(value).toString(16).toUpperCase().padStart(8, "0")}` : String(value);
}

function describeRange({ min, max }: DeclaredOption): string {
  if (min === undefined) return max === undefined ? "" : ` of ${max} or less`;
  return max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

/** Ends the sentence "It must be …". */
export function describeOptionValues(option: DeclaredOption): string {
  switch (option.type) {
    case "integer":
      return `a whole number${describeRange(option)}`;
    case "number":
      return `a number${describeRange(option)}`;
    case "boolean":
      return "true or false (1 or 0)";
    case "color":
      return "a colour, as 0xAARRGGBB or #RRGGBB";
    case "choice":
      return `one of ${option.choices.map((choice, index) => `${choice} (${index})`).join(", ")}`;
    case "text":
      return `text of up to ${MAX_OPTION_TEXT} characters`;
    case "file":
      return option.extensions.length > 0 ? `a file (${option.extensions.join(", ")})` : "a file";
  }
}

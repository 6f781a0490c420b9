// Written here because printj rounds ties unlike C (%.2f of 0.125), wraps %d at 32 bits and obeys length modifiers.
import { wrongArgument } from "../bridge/misuse.ts";

const CONVERSION = /%([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?(?:hh|ll|[hlLqjzt])?([diuxXocsfFeEgG%])/g;
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, x: 16, X: 16, o: 8 };
/** The most digits that toFixed and toExponential give. */
const MAX_DIGITS = 100;

interface Conversion {
  flags: string;
  width: number;
  /** Negative when not given. */
  precision: number;
  type: string;
}

function pad({ flags, width }: Conversion, prefix: string, body: string, mayFillZeros: boolean): string {
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  if (mayFillZeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return "-";
  if (flags.includes("+")) return "+";
  return flags.includes(" ") ? " " : "";
}

function formatInteger(conversion: Conversion, argument: unknown): string {
  const { flags, precision, type } = conversion;
  const signed = type === "d" || type === "i";
  const number = Math.trunc(Number(argument));
  if (!Number.isFinite(number)) return formatFloat({ ...conversion, type: "f" }, number);
  let value = typeof argument === "bigint" ? argument : BigInt(number);
  if (!signed && value < 0n) value += 1n << (number < -0x80000000 ? 64n : 32n);
  const magnitude = (value < 0n ? -value : value).toString(RADIXES[type]);
  let digits = precision === 0 && value === 0n ? "" : magnitude.padStart(precision, "0");
  let prefix = signed ? signOf(value < 0n, flags) : "";
  if (flags.includes("#") && type === "o" && !digits.startsWith("0")) digits = `0${digits}`;
  if (flags.includes("#") && RADIXES[type] === 16 && value !== 0n) prefix = "0x";
  return pad(conversion, prefix, digits, precision < 0);
}

/** JavaScript rounds an exact tie up, and C to the even digit. */
function roundLikeC(digits: number, print: (digits: number) => string): string {
  if (digits >= MAX_DIGITS) return print(MAX_DIGITS).replace(/(?=e|$)/, "0".repeat(digits - MAX_DIGITS));
  const tie = /^(.*[02468])\.?5(e.*)?$/.exec(print(digits + 1));
  if (!tie || print(MAX_DIGITS).replace(/0+(?=e|$)/, "") !== tie[0]) return print(digits);
  return tie[1] + (tie[2] ?? "");
}

function fixed(value: number, digits: number): string {
  if (value >= 1e21) return BigInt(value) + (digits > 0 ? `.${"0".repeat(digits)}` : "");
  return roundLikeC(digits, (count) => value.toFixed(count));
}

function exponential(value: number, digits: number): string {
  return roundLikeC(digits, (count) => value.toExponential(count)).replace(/(e[+-])(\d)$/, "$10$2");
}

function shortest(value: number, precision: number, keepZeros: boolean): string {
  const digits = Math.max(precision, 1);
  const scientific = exponential(value, digits - 1);
  const exponent = Number(scientific.split("e")[1]);
  const text = exponent < -4 || exponent >= digits ? scientific : fixed(value, digits - 1 - exponent);
  return keepZeros || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
}

function formatFloat(conversion: Conversion, value: number): string {
  const sign = signOf(value < 0 || Object.is(value, -0), conversion.flags);
  if (!Number.isFinite(value)) return pad(conversion, sign, Number.isNaN(value) ? "nan" : "inf", false);
  const precision = conversion.precision < 0 ? 6 : conversion.precision;
  const alternate = conversion.flags.includes("#");
  const type = conversion.type.toLowerCase();
  const size = Math.abs(value);
  const text =
    type === "g" ? shortest(size, precision, alternate) : (type === "e" ? exponential : fixed)(size, precision);
  return pad(conversion, sign, alternate && !text.includes(".") ? text.replace(/(?=e|$)/, ".") : text, true);
}

function convert(conversion: Conversion, argument: unknown): string {
  const { type, precision } = conversion;
  if (type === "s" || type === "c") {
    const text = type === "c" && typeof argument === "number" ? String.fromCodePoint(argument) : String(argument);
    const length = type === "c" ? 1 : precision;
    return pad(conversion, "", length < 0 ? text : [...text].slice(0, length).join(""), false);
  }
  const text = type in RADIXES ? formatInteger(conversion, argument) : formatFloat(conversion, Number(argument));
  return type === type.toUpperCase() ? text.toUpperCase() : text;
}

/** A format as the conversions in it, each with the text before it, and the text after the last. */
interface Format {
  readonly pieces: readonly Readonly<Record<"before" | "written" | "flags" | "width" | "precision" | "type", string>>[];
  readonly end: string;
}

/** A game prints the same few formats in every frame, and the interpreter's regular expressions are slow. */
const formats = new Map<string, Format>();
const MAX_FORMATS = 64;
const MAX_KEPT_LENGTH = 256;

function parse(format: string): Format {
  if (!format.includes("%")) return { pieces: [], end: format };
  const known = formats.get(format);
  if (known) return known;
  let from = 0;
  const pieces = [...format.matchAll(CONVERSION)].map(
    ({ index, 0: written, 1: flags, 2: width = "0", 3: precision = "-1", 4: type }) => {
      const before = format.slice(from, index);
      from = index + written.length;
      return { before, written, flags, width, precision, type };
    },
  );
  const parsed = { pieces, end: format.slice(from) };
  if (formats.size === MAX_FORMATS) formats.clear();
  if (format.length <= MAX_KEPT_LENGTH) formats.set(format, parsed);
  return parsed;
}

/**
 * Formats as C's printf does: flags, width, precision, `*`, and `d i u x X o c s f e g %`. Length modifiers such as
 * `l` are ignored. A conversion with no argument left stays as it is written.
 */
export function sprintf(format: string, ...args: unknown[]): string {
  if (typeof format !== "string") throw wrongArgument("printf", "the format", "a string", format);
  let next = 0;
  const count = (field: string): number => Math.trunc(Number(field === "*" ? args[next++] : field));
  const { pieces, end } = parse(format);
  let text = "";
  for (let at = 0; at < pieces.length; at++) {
    const { before, written, flags, width, precision, type } = pieces[at];
    const argument = args[next];
    text += before;
    if (type === "%") text += "%";
    else if (written === "%s" ? typeof argument === "string" : written === "%d" && Number.isSafeInteger(argument)) {
      text += argument;
      next++;
    } else {
      const columns = count(width);
      const conversion = {
        flags: columns < 0 ? `${flags}-` : flags,
        width: Math.abs(columns),
        precision: count(precision),
        type,
      };
      text += next < args.length ? convert(conversion, args[next++]) : written;
    }
  }
  return text + end;
}

// The numbers and colours in a line of code that can be dragged, and how they are written back.

export interface Found {
  /** Counted from 0. */
  readonly start: number;
  readonly text: string;
}

export interface FoundColour extends Found {
  /** As 0xAARRGGBB. */
  readonly colour: number;
}

const NUMBER = /(?<![\w$.])(\d[\d_]*(\.\d+)?|\.\d+)(?![\w$.])/g;
const BEFORE_SIGN = /(^|[=(,[:?{<>*/%+]|\breturn)\s*-$/;
const COLOUR = /(?<![\w$.])(0x[\da-f]{8}(?![\w$])|(ARGB|RGBA)\((\d{1,3}), ?(\d{1,3}), ?(\d{1,3}), ?(\d{1,3})\))/gi;

/** The decimal number that touches an index, with its sign. */
export function numberAt(line: string, index: number): Found | undefined {
  for (const { index: start, 0: text } of line.matchAll(NUMBER)) {
    const found = BEFORE_SIGN.test(line.slice(0, start)) ? { start: start - 1, text: `-${text}` } : { start, text };
    if (found.start <= index && index <= start + text.length) return found;
  }
  return undefined;
}

/** A step is the last digit as it is written; for a large whole number, about a hundredth. */
export function steppedNumber(text: string, steps: number): string {
  const [value, decimals] = [Number(text.replaceAll("_", "")), text.split(".")[1]?.length ?? 0];
  const step = decimals > 0 ? 10 ** -decimals : 10 ** Math.max(0, Math.floor(Math.log10(Math.abs(value) || 1)) - 2);
  return steps === 0 ? text : (value + steps * step).toFixed(Math.min(decimals, 20)).replace(/^-(?=[0.]+$)/, "");
}

export function coloursIn(line: string): FoundColour[] {
  return [...line.matchAll(COLOUR)].flatMap(({ index: start, 0: text, 2: macro, ...groups }) => {
    const parts = [3, 4, 5, 6].map((at) => Number(Reflect.get(groups, at)));
    const [a, r, g, b] = macro === "RGBA" ? [parts[3], ...parts] : parts;
    if (macro && parts.some((part) => part > 255)) return [];
    return { start, text, colour: macro ? ((a << 24) | (r << 16) | (g << 8) | b) >>> 0 : Number(text) };
  });
}

/** Writes a colour in the same form as `like`. */
export function colourText(colour: number, like: string): string {
  const [a, r, g, b] = [24, 16, 8, 0].map((shift) => (colour >>> shift) & 255);
  if (like.startsWith("ARGB")) return `ARGB(${a}, ${r}, ${g}, ${b})`;
  if (like.startsWith("RGBA")) return `RGBA(${r}, ${g}, ${b}, ${a})`;
  const digits = colour.toString(16).padStart(8, "0");
  return `0x${/[A-F]/.test(like) ? digits.toUpperCase() : digits}`;
}

export function cssColour(colour: number): string {
  return `#${(((colour << 8) | (colour >>> 24)) >>> 0).toString(16).padStart(8, "0")}`;
}

import { ALIGN_LEFT, readFile } from "smelt";
import { COLOURS, fonts, label } from "./draw.ts";

interface Token {
  text: string;
  colour: number;
  x: number;
  y: number;
}

const LINE_HEIGHT = 20;
const INDENT = 9;
/** The font's own spaces are too narrow for code. */
const SPACE = 5.5;
const TOKEN = /\/\/.*|"[^"]*"|`[^`]*`|[\d.]*\d\w*|\w+| |[^\w\s"`]+/g;
const KINDS: [RegExp, number][] = [
  [/^\/\//, 0xff7c86b0],
  [/^["`]/, COLOURS.green],
  [/^\d/, COLOURS.yellow],
  [/^(const|let|new|for|of|if|else|return|function|true|false)$/, COLOURS.pink],
  [/^(sm[A-Z]\w*|smvec\w+|indicator[A-Z]\w*|[A-Z]+_[A-Z]+|(read|write|delete)(File|Save))$/, COLOURS.blue],
];

const listings = new Map<string, Token[]>();

/** A cart holds its own sources, so what is shown is the very code that runs. */
function shownLines(file: string): string[] {
  const source = new TextDecoder().decode(readFile(`pages/${file}`));
  return [...source.matchAll(/^( *)\/\/ show\r?\n([\s\S]*?)^ *\/\/ hide/gm)].flatMap(([, indent, code], part) => {
    const lines = code.trimEnd().split(/\r?\n/);
    return [...(part > 0 ? [""] : []), ...lines.map((line) => line.slice(indent.length))];
  });
}

function layOut(line: string, row: number): Token[] {
  let x = Math.max(line.search(/\S/), 0) * INDENT;
  return (line.trim().match(TOKEN) ?? []).flatMap((text) => {
    const colour = KINDS.find(([pattern]) => pattern.test(text))?.[1] ?? COLOURS.text;
    const token = { text, colour, x, y: row * LINE_HEIGHT };
    fonts.small.updateString("%s", text);
    x += text === " " ? SPACE : fonts.small.getWidth();
    return text === " " ? [] : token;
  });
}

export function drawListing(file: string, left: number, top: number): void {
  const tokens = listings.get(file) ?? shownLines(file).flatMap(layOut);
  listings.set(file, tokens);
  for (const { text, colour, x, y } of tokens) label(text, left + x, top + y, colour, ALIGN_LEFT, fonts.small);
}

// QMidiPlayer's settings file: an INI file as Qt's QSettings writes it.

import { FileError } from "../../base/errors.ts";
import { decodeLoosely, linesOf, quoted } from "../../base/text.ts";

export interface QmprcEntry {
  readonly value: string;
  /** Counted from 1. */
  readonly line: number;
}

const SECTION = "visualization";
/** Qt takes the keys of these as whole paths. */
const TOP_SECTIONS: readonly string[] = ["", "general"];
const PREFIX = /^Visualization[/\\]/i;
const ESCAPES: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const VALUE_PIECE = /\\(?:x[\da-fA-F]{1,4}|[0-7]{1,3}|.)|./gs;

/** A key with or without "Visualization/" names the same option. */
export function withoutSection(key: string): string {
  return key.replace(PREFIX, "");
}

function unescapeKey(key: string): string {
  const decode = (_: string, wide?: string, narrow?: string): string =>
    String.fromCharCode(Number.parseInt(wide ?? narrow ?? "", 16));
  return key.replace(/%(?:U([\da-fA-F]{4})|([\da-fA-F]{2}))/g, decode);
}

/** Qt would drop an escape that it does not know. Keeping it spares most Windows paths that someone typed in. */
function unescapePiece(piece: string): string {
  if (!piece.startsWith("\\") || piece.length === 1) return piece;
  const code = piece.slice(1);
  if (/^x./.test(code)) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
  if (/^[0-7]/.test(code)) return String.fromCharCode(Number.parseInt(code, 8));
  return ESCAPES[code] ?? (`"'?\\;,=`.includes(code) ? code : piece);
}

/** Undefined if a quotation mark is left open. */
function readValue(text: string): string | undefined {
  let value = "";
  let spaces = "";
  let isQuoted = false;
  for (const [piece] of text.trimStart().matchAll(VALUE_PIECE)) {
    if (!isQuoted && piece === ";") break;
    if (!isQuoted && /^\s$/.test(piece)) spaces += piece;
    else {
      if (piece === '"') isQuoted = !isQuoted;
      value += spaces + (piece === '"' ? "" : unescapePiece(piece));
      spaces = "";
    }
  }
  if (isQuoted) return undefined;
  // An at sign starts one of Qt's own types, so a real one is doubled.
  return value === "@Invalid()" ? "" : value.replace(/^@@/, "@");
}

/** The keys of the [Visualization] section. Other sections are not looked at. Of two equal keys, the later counts. */
export function readQmprc(bytes: Uint8Array, name: string): Map<string, QmprcEntry> {
  const entries = new Map<string, QmprcEntry>();
  let section = "";
  for (const [index, spaced] of linesOf(decodeLoosely(bytes, name)).entries()) {
    const text = spaced.trim();
    const line = index + 1;
    const refuse = (reason: string): FileError => new FileError(name, `line ${line} ${reason}: ${quoted(text)}`);
    if (text.startsWith("[")) {
      if (!text.includes("]")) throw refuse("has no ] after the section's name");
      section = text.slice(1, text.indexOf("]")).trim().toLowerCase();
    } else if (/^[^;#]/.test(text) && (section === SECTION || (TOP_SECTIONS.includes(section) && PREFIX.test(text)))) {
      if (text.includes("\ufffd")) throw refuse("is not UTF-8. Save the file as UTF-8");
      const equals = text.indexOf("=");
      if (equals < 1) throw refuse("must be key=value");
      const value = readValue(text.slice(equals + 1));
      if (value === undefined) throw refuse("has no closing quotation mark");
      entries.set(withoutSection(unescapeKey(text.slice(0, equals).trim())), { value, line });
    }
  }
  return entries;
}

// The part of XML that editors write. Nothing is ever fetched or expanded: a file that declares entities is refused.
// It finds its way with indexOf, as a map's layer is megabytes of text.

import { FileError } from "../../base/errors.ts";
import { decodeText, quoted } from "../../base/text.ts";
import { readAnyText } from "../text/read-text.ts";
import { checkDocumentSize, LINE } from "./fields.ts";
import { startOf } from "./start.ts";

export interface XmlElement {
  readonly name: string;
  /** With the number of its line, for `Fields`. */
  readonly attributes: Record<string, string | number>;
  readonly children: XmlElement[];
  text: string;
}

const MAX_ELEMENTS = 2_000_000;
const MAX_DEPTH = 100;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
const OPENING = /<([^\s<>/="']+)/y;
const ATTRIBUTE = /\s*([^\s<>/="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const TAG_END = /\s*(\/?)>/y;
const CLOSING = /<\/([^\s<>]+)\s*>/y;

/** The Western code page that a file says it is in, if any. */
export function declaredCodePage(bytes: Uint8Array): string | undefined {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](windows-1252|iso-8859-1|latin1)["']/i.exec(
    startOf(bytes, 200),
  )?.[1];
  return bytes[0] === 0x3c && bytes[1] !== 0 ? declared : undefined;
}

/** In UTF-8, UTF-16 or a Western code page that it declares. */
export function decodeXml(bytes: Uint8Array, file: string): string {
  checkDocumentSize(bytes, file);
  const codePage = declaredCodePage(bytes);
  return codePage ? readAnyText(bytes, file, { codePage }) : decodeText(bytes, file);
}

/** Says whether an element's content, which starts at `at`, is to be kept as its text, markup and all. */
export type KeepsMarkup = (element: XmlElement, source: string, at: number) => boolean;

class XmlReader {
  private at = 0;
  private line = 1;
  private nextLineEnd: number;
  private elements = 0;
  private readonly open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "" }];

  constructor(
    private readonly source: string,
    private readonly file: string,
    private readonly keepsMarkup?: KeepsMarkup,
  ) {
    this.nextLineEnd = source.indexOf("\n");
  }

  read(): XmlElement {
    const { source, open } = this;
    while (this.at < source.length) {
      const inside = open[open.length - 1];
      if (source[this.at] !== "<") inside.text += this.unescape(this.takeText());
      else if (source[this.at + 1] === "/") this.closeElement(inside);
      else if (this.skip("<!--")) this.takeUntil("-->");
      else if (this.skip("<?")) this.takeUntil("?>");
      else if (this.skip("<![CDATA[")) inside.text += this.takeUntil("]]>");
      else if (!this.skip("<!")) this.openElement(inside);
      else if (/[[<]|^ENTITY/.test(this.takeUntil(">"))) throw this.error("XML entities are not supported");
    }
    if (open.length > 1) throw this.error(`the file ends inside <${open[open.length - 1].name}>`);
    // Some Windows tools end a file with Ctrl+Z.
    if (open[0].children.length !== 1 || open[0].text.replace("\x1a", "").trim() !== "") {
      throw new FileError(this.file, "an XML file must be one element, with nothing round it");
    }
    return open[0].children[0];
  }

  private lineHere(): number {
    while (this.nextLineEnd >= 0 && this.nextLineEnd < this.at) {
      this.nextLineEnd = this.source.indexOf("\n", this.nextLineEnd + 1);
      this.line++;
    }
    return this.line;
  }

  private error(reason: string): FileError {
    return new FileError(`${this.file}:${this.lineHere()}`, reason);
  }

  private skip(text: string): boolean {
    const isHere = this.source.startsWith(text, this.at);
    if (isHere) this.at += text.length;
    return isHere;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private takeText(): string {
    const [start, end] = [this.at, this.source.indexOf("<", this.at)];
    this.at = end < 0 ? this.source.length : end;
    return this.source.slice(start, this.at);
  }

  private takeUntil(ending: string): string {
    const [start, end] = [this.at, this.source.indexOf(ending, this.at)];
    if (end < 0) throw this.error(`the file ends before ${quoted(ending)}`);
    this.at = end + ending.length;
    return this.source.slice(start, end);
  }

  private unescape(text: string): string {
    if (!text.includes("&")) return text;
    return text.replace(/&(#?\w+);/g, (whole, name: string) => {
      const code = name[0] === "#" ? Number(name.replace("#", "0")) : 0;
      const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(Math.trunc(code)) : ENTITIES.get(name);
      if (character === undefined) throw this.error(`${quoted(whole)} is no character, and entities are not supported`);
      return character;
    });
  }

  private openElement(parent: XmlElement): void {
    const attributes: XmlElement["attributes"] = { [LINE]: this.lineHere() };
    const name = this.match(OPENING)?.[1];
    if (name === undefined) throw this.error('a "<" starts no tag');
    for (let found = this.match(ATTRIBUTE); found; found = this.match(ATTRIBUTE)) {
      if (Object.hasOwn(attributes, found[1])) throw this.error(`<${name}> has ${quoted(found[1])} twice`);
      attributes[found[1]] = this.unescape(found[2] ?? found[3]);
    }
    const end = this.match(TAG_END);
    if (!end) throw this.error(`the tag <${name.slice(0, 60)}> is malformed or cut short`);
    if (++this.elements > MAX_ELEMENTS) throw this.error(`a file may have ${MAX_ELEMENTS} elements at most`);
    const element: XmlElement = { name, attributes, children: [], text: "" };
    parent.children.push(element);
    if (end[1]) return;
    if (this.open.push(element) > MAX_DEPTH) throw this.error(`elements may nest ${MAX_DEPTH} deep at most`);
    if (!this.keepsMarkup?.(element, this.source, this.at)) return;
    element.text = this.takeUntil(`</${name}`);
    this.at -= name.length + 2;
  }

  private closeElement({ name }: XmlElement): void {
    if (this.match(CLOSING)?.[1] !== name)
      throw this.error(name ? `</${name}> is missing` : "nothing is left to close");
    this.open.pop();
  }
}

/** Gives the root element. */
export function parseXml(source: string, file: string, keepsMarkup?: KeepsMarkup): XmlElement {
  return new XmlReader(source.includes("\r") ? source.replace(/\r\n?/g, "\n") : source, file, keepsMarkup).read();
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

import { FileError } from "../../../../runner/base/errors.ts";
import { decodeStrictly, decodeText, encodeText, encodingOf, hasSignature } from "../../../../runner/base/text.ts";
import { checkDocumentSize, type Fields } from "../../../../runner/formats/documents/fields.ts";
import { startOf } from "../../../../runner/formats/documents/start.ts";
import { declaredCodePage, decodeXml } from "../../../../runner/formats/documents/xml.ts";
import { readDocument } from "../../../../runner/formats/map/tiled/tmx.ts";
import { readAnyText } from "../../../../runner/formats/text/read-text.ts";
import { JsonPart } from "./json-part.ts";
import { parseJsonTree, writeJson } from "./json-tree.ts";
import type { Part } from "./part.ts";
import { XmlPart } from "./xml-part.ts";
import { childrenOf, parseXmlTree, writeXml } from "./xml-tree.ts";

type Encoder = (text: string) => Uint8Array;

const MARKS = ["\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"];

function encodeUtf16(text: string, isLittleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittleEndian);
  return new Uint8Array(view.buffer);
}

/** XML spells out the characters that the code page lacks. */
function codePageEncoder(codePage: string, path: string): Encoder {
  const upperHalf = Uint8Array.from({ length: 128 }, (_, at) => 128 + at);
  const known = readAnyText(upperHalf, path, { codePage });
  const spell = (character: string): string =>
    known.includes(character) ? String.fromCharCode(128 + known.indexOf(character)) : `&#${character.codePointAt(0)};`;
  return (text) => Uint8Array.from(text.replace(/\P{ASCII}/gu, spell), (byte) => byte.charCodeAt(0));
}

/** Writes text in the encoding of these bytes, with their byte order mark. */
function encoderLike(bytes: Uint8Array, path: string): Encoder {
  const [codePage, encoding] = [declaredCodePage(bytes), encodingOf(bytes)];
  // The reader takes valid UTF-8 as such, whatever the file declares.
  const isUtf8 = (): boolean => bytes.some((byte) => byte > 127) && decodeStrictly(bytes) !== undefined;
  if (codePage && !isUtf8()) return codePageEncoder(codePage, path);
  const mark = MARKS.some((each) => hasSignature(bytes, each)) ? "\ufeff" : "";
  return (text) => (encoding === "utf-8" ? encodeText(mark + text) : encodeUtf16(mark + text, encoding === "utf-16le"));
}

/** A map or a tileset, in XML or JSON. Until it is changed, it is written as the very bytes that were read. */
export class TiledFile {
  readonly root: Part;
  private readonly write: (withCells: boolean) => string[];
  private readonly encodeText: Encoder;
  private readonly hasWindowsLines: boolean;

  constructor(
    readonly path: string,
    bytes: Uint8Array,
  ) {
    checkDocumentSize(bytes, path);
    const isJson = startOf(bytes)[0] === "{";
    if (!isJson) readDocument(bytes, path);
    const written = isJson ? decodeText(bytes, path) : decodeXml(bytes, path);
    this.hasWindowsLines = written.includes("\r\n") && !/(?<!\r)\n/.test(written);
    this.encodeText = encoderLike(bytes, path);
    const text = this.hasWindowsLines ? written.replaceAll("\r\n", "\n") : written;
    if (isJson) {
      const { before, root, after } = parseJsonTree(text, path);
      this.root = JsonPart.of(root, path);
      this.write = (withCells) => [...writeJson(root, [before], withCells), after];
    } else {
      const tree = parseXmlTree(text);
      const [root] = childrenOf(tree, ["map", "tileset"]);
      if (!root) throw new FileError(path, "this is not a Tiled map or tileset");
      this.root = XmlPart.of(root);
      this.write = (withCells) => writeXml(tree, [], withCells);
    }
  }

  encode(): Uint8Array {
    const text = this.write(true).join("");
    return this.encodeText(this.hasWindowsLines ? text.replaceAll("\n", "\r\n") : text);
  }

  /** All but the layers' cells, for the console's reader. That is quick even for a large map. */
  readWithoutCells(): Fields {
    return readDocument(this.encodeText(this.write(false).join("")), this.path);
  }
}

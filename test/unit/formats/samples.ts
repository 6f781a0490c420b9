import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { crc32 } from "node:zlib";
import { onTestFinished } from "vitest";

/** An uncompressed pack written without our code, from [path, text, lies] rows. `lies` overrides size, offset or crc. */
export function rawPack(...files) {
  let offset = 4 + files.reduce((sum, [path]) => sum + 13 + Buffer.byteLength(path), 0);
  const table = files.flatMap(([path, text, lies]) => {
    const stated = { size: Buffer.byteLength(text), offset, crc: crc32(text), ...lies };
    const fields = Buffer.alloc(12);
    for (const [index, value] of [stated.size, stated.offset, stated.crc].entries())
      fields.writeUInt32BE(value, index * 4);
    offset += Buffer.byteLength(text);
    return [Buffer.of(Buffer.byteLength(path)), Buffer.from(path), fields];
  });
  const contents = files.map(([, text]) => Buffer.from(text));
  return new Uint8Array(Buffer.concat([Buffer.from("DTP"), Buffer.of(files.length), ...table, ...contents]));
}

/** The ways in which editors save the same text. */
export const SAVED_AS = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
  "UTF-16LE with a BOM": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with a BOM": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
};

/** A folder with these files, which lasts until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "smelt-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}

export function numbered(count, entryOf) {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => entryOf(index)));
}

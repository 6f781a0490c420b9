import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { linesOf } from "../../runner/base/text.ts";
import { fromRoot } from "../build/target.ts";

export const NOTICES_FILE = "THIRD-PARTY-NOTICES.txt";

const LICENCE_FILE = /^((un)?licen[cs]e|copying|notice|third-?party-?notices)\b/i;
/** Licences that a package needs and comes without, as files in copies/. Each begins with where it was copied from. */
const COPIES: Readonly<Record<string, readonly string[]>> = {
  "@jitl/quickjs-wasmfile-release-sync": ["emscripten", "musl"],
  "@wasm-audio-decoders/ogg-vorbis": ["wasm-audio-decoders", "libvorbis", "libogg", "emscripten", "musl"],
  "bidi-js": ["unicode"],
  "brotli-dec-wasm": ["brotli-decompressor"],
  "esbuild-wasm": ["go"],
  harfbuzzjs: ["harfbuzz", "unicode", "emscripten", "musl"],
  linebreak: ["unicode"],
  "opus-decoder": ["wasm-audio-decoders", "libopus", "emscripten", "musl"],
  "opentype.js": ["tiny-inflate"],
  "unicode-properties": ["unicode"],
};
const RULE = "=".repeat(80);

function readText(path: string): string {
  const lines = linesOf(readFileSync(fromRoot(path), "utf8")).map((line) => line.trimEnd());
  return lines.join("\n").replace(/^\n+|\n+$/g, "");
}

function section(heading: string, ...texts: string[]): string {
  return [`${RULE}\n${heading}\n${RULE}`, ...texts].join("\n\n");
}

/** The name of a package's licence. */
export function licenceOf(path: string): string {
  const { license } = JSON.parse(readText(`node_modules/${path}/package.json`));
  return license ?? (existsSync(fromRoot(`node_modules/${path}/UNLICENSE`)) ? "Unlicense" : "not stated");
}

/** A package's own licence files, then those of others' code that it holds, and what within/ says of such code. */
export function noticeOf(path: string): string {
  const folder = `node_modules/${path}`;
  const { name, version } = JSON.parse(readText(`${folder}/package.json`));
  const own = readdirSync(fromRoot(folder)).filter((file) => LICENCE_FILE.test(file));
  const copies = (COPIES[name] ?? []).map((copy) => `tools/notices/copies/${copy}.txt`);
  const files = [...own.sort().map((file) => `${folder}/${file}`), ...copies];
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file. Name one in COPIES.`);
  const within = [`tools/notices/within/${basename(name)}.txt`].filter((file) => existsSync(fromRoot(file)));
  return section(`${name} ${version} (${licenceOf(path)})`, ...[...files, ...within].map(readText));
}

/** The console's licence and those of the packages. `subject` is what holds them. */
export function noticesFor(subject: string, packages: readonly string[]): string {
  const sections = [
    `${subject} holds the software below, each part under its own licence.\nA cart belongs to its author, and is not covered by these.`,
    section("SMELT Console, an independent implementation of Chris Xiong's SMELT API", readText("LICENSE")),
    ...packages.map(noticeOf),
    section("The Apache License, to which some of the above refer", readText("tools/notices/apache-2.0.txt")),
  ];
  return `${sections.join("\n\n")}\n`;
}

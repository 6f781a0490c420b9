import { baseName, withoutExtension } from "../project/file-names.ts";

/** A file of the project, followed by a member of it for each pack that the file lies in. */
export type Location = readonly string[];

/** Lines of cart code, which call the interface `sm`. */
export interface Snippet {
  readonly label: string;
  readonly lines: readonly string[];
  /** The names that they need from "smelt". */
  readonly imports: readonly string[];
}

const quote = JSON.stringify;

/** "boss_ship" and "Texture" give "bossShipTexture". The suffix keeps it clear of reserved words. */
function variable(name: string, suffix: string): string {
  const words: string[] = [...(name.match(/[\p{Lu}\p{Ll}\p{Lo}\d]+/gu) ?? [])];
  if (words.at(-1)?.toLowerCase() !== suffix.toLowerCase()) words.push(suffix);
  const joined = words.map(([first, ...rest], at) => (at ? first.toUpperCase() : first.toLowerCase()) + rest.join(""));
  return joined.join("").replace(/^\d/, "_$&");
}

function variableOf(location: Location, suffix: string): string {
  return variable(withoutExtension(baseName(location[location.length - 1])), suffix);
}

// The depth keeps apart a pack and a file of the same name inside it.
function packVariable(location: Location): string {
  return variableOf(location, location.length > 1 ? `Pack${location.length}` : "Pack");
}

/** Opens the packs round a file, and then has `use` write the lines for the expression that gives its bytes. */
function fromBytes(location: Location, imports: readonly string[], use: (bytes: string) => string[]): Snippet {
  const [packs, path] = [location.slice(0, -1), quote(location[location.length - 1])];
  if (packs.length === 0) return { label: "Load", lines: use(`readFile(${path})`), imports: [...imports, "readFile"] };
  const opening = packCode(packs);
  const lines = [...opening.lines, ...use(`${packVariable(packs)}.getFilePtr(${path})!`)];
  return { label: "Load", lines, imports: [...new Set([...imports, ...opening.imports])] };
}

/** For a function that takes a path, and has a variant named ...FromMemory that takes bytes. */
function fromFile(location: Location, imports: readonly string[], use: (call: string) => string[]): Snippet {
  if (location.length === 1) return { label: "Load", lines: use(`(${quote(location[0])}`), imports };
  return fromBytes(location, imports, (bytes) => use(`FromMemory(${bytes}`));
}

export function packCode(location: Location): Snippet {
  const pack = packVariable(location);
  return fromFile(location, ["smDtpFileR"], (call) => [
    `const ${pack} = new smDtpFileR();`,
    `${pack}.openDtp${call});`,
  ]);
}

export function bytesCode(location: Location): Snippet {
  return fromBytes(location, [], (bytes) => [`const ${variableOf(location, "Bytes")} = ${bytes};`]);
}

export function textureCode(location: Location): Snippet {
  return fromFile(location, [], (call) => [`const ${variableOf(location, "Texture")} = sm.smTextureLoad${call});`]);
}

export function soundCode(location: Location, hasLoop = false): Snippet[] {
  const sound = variableOf(location, "Sound");
  const load = fromFile(location, [], (call) => [`const ${sound} = sm.smSFXLoad${call});`]);
  const looping = [`sm.smSFXUseFileLoop(${sound});`, `sm.smSFXPlay(${sound}, 100, 0, 1, true);`];
  return [load, { label: "Play", lines: hasLoop ? looping : [`sm.smSFXPlay(${sound});`], imports: [] }];
}

export function songCode(location: Location, loops: boolean): Snippet {
  const rest = loops ? ", 100, 0, 1, true" : "";
  return { ...fromFile(location, [], (call) => [`sm.smSFXPlay(sm.smSFXLoad${call})${rest});`]), label: "Play" };
}

export function outlineFontCode(location: Location, member: number): Snippet {
  const [font, rest] = [variableOf(location, "Font"), member > 0 ? `18, ${member}` : "18"];
  return fromFile(location, ["smTTFont"], (call) => [
    `const ${font} = new smTTFont();`,
    `${font}.loadTTF${call}, ${rest});`,
  ]);
}

export function anmCode(location: Location, type: "smAnmFile" | "smBMFont"): Snippet {
  const anm = variableOf(location, type === "smBMFont" ? "Font" : "Sheet");
  return fromBytes(location, [type], (bytes) => [
    `const ${anm} = new ${type}();`,
    `${anm}.loadAnmFromMemory(${bytes});`,
  ]);
}

export function mapCode(location: Location, level?: string): Snippet[] {
  const map = variableOf(location, "Map");
  const options = level === undefined ? "" : `, { level: ${quote(level)} }`;
  return [
    { label: "Load", lines: [`const ${map} = loadMap(${quote(location.join("/"))}${options});`], imports: ["loadMap"] },
    { label: "Draw", lines: [`${map}.render();`], imports: [] },
  ];
}

export function spriteCode(location: Location, name: string): Snippet {
  const info = variable(name, "Info");
  const lines = [
    `const ${info} = ${variableOf(location, "Sheet")}.getTextureInfo(${quote(name)});`,
    `const ${variable(name, "Sprite")} = new smEntity2D(${info}.tex, ${info}.rect);`,
  ];
  return { label: "Use", lines, imports: ["smEntity2D"] };
}

export function animationCode(location: Location, name: string): Snippet {
  const info = `${variableOf(location, "Sheet")}.getAnimationInfo(${quote(name)})`;
  const lines = [`const ${variable(name, "Animation")} = new smAnimation2D(${info});`];
  return { label: "Use", lines, imports: ["smAnimation2D"] };
}

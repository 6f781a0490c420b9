import { FileError, messageOf } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { normalisePath, type Warn } from "../../base/paths.ts";
import { decodeText, encodeText, linesOf } from "../../base/text.ts";
import { type ExportTools, readExportTools, readTouchControls, type TouchControls } from "./player-settings.ts";

export const MANIFEST_PATH = "cart.json";
export const DEFAULT_ENTRY = "main.ts";
const FORMAT = 1;
const MAX_TEXT_LENGTH = 256;

/** What cart.json says, with defaults for what it leaves out. */
export interface Manifest {
  readonly format: 1;
  /** The name under which the cart's save data is kept. */
  readonly id: string;
  readonly title: string;
  readonly author: string;
  readonly entry: string;
  /** In MiB. */
  readonly memory: number;
  /** No dark fringes, no bleeding from a sheet's neighbours, and opaque targets stay opaque. Else SMELT's own pixels. */
  readonly cleanEdges?: boolean;
  /** Optional features to load even if nothing shows that the cart needs them. */
  readonly features?: readonly string[];
  readonly touchControls?: TouchControls;
  readonly exportTools?: ExportTools;
}

export type JsonObject = Readonly<Record<string, unknown>>;

function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** V8 counts characters from the start, and may quote several lines. */
function describeJsonError(error: unknown, text: string): string {
  const toLine = (_: string, position: string): string => `on line ${linesOf(text.slice(0, Number(position))).length}`;
  return messageOf(error)
    .replace(/\s+/g, " ")
    .replace(/(?:in JSON )?at position (\d+).*/, toLine);
}

export function readJsonObject(bytes: Uint8Array, name: string): JsonObject {
  const text = decodeText(bytes, name).trimEnd();
  let value: unknown;
  try {
    value = JSON.parse(text || "{}");
  } catch (error) {
    throw new FileError(name, `this is not valid JSON: ${describeJsonError(error, text)}`);
  }
  if (!isObject(value)) throw new FileError(name, "this must be a JSON object, in { }");
  return value;
}

function refuse(reason: string): never {
  throw new FileError(MANIFEST_PATH, reason);
}

function textOf(fields: JsonObject, key: string): string | undefined {
  const value = fields[key] ?? "";
  if (typeof value !== "string") refuse(`"${key}" must be text, in quotes`);
  if (value.length > MAX_TEXT_LENGTH) refuse(`"${key}" may have ${MAX_TEXT_LENGTH} characters at most`);
  return value.trim().normalize("NFC") || undefined;
}

function entryOf(fields: JsonObject): string | undefined {
  const entry = textOf(fields, "entry");
  try {
    return entry && (normalisePath(entry) || undefined);
  } catch (error) {
    return refuse(`"entry" must be a file of the cart: ${messageOf(error)}`);
  }
}

function memoryOf({ memory }: JsonObject): number | undefined {
  if (memory === undefined || memory === null) return undefined;
  const { minMemoryMib: least, maxMemoryMib: most } = LIMITS;
  if (typeof memory === "number" && Number.isInteger(memory) && memory >= least && memory <= most) return memory;
  return refuse(`"memory" must be a whole number of MiB from ${least} to ${most}, without quotes`);
}

/** Older carts were free to use this key for notes of their own, so anything else is left alone. */
function featuresOf({ features }: JsonObject): string[] | undefined {
  const names = [features].flat().filter((name) => typeof name === "string");
  return names.length > 0 ? names : undefined;
}

function flagOf(fields: JsonObject, key: string): boolean | undefined {
  const value = fields[key] ?? undefined;
  if (value === undefined || typeof value === "boolean") return value;
  return refuse(`"${key}" must be true or false, without quotes`);
}

/** Only what the file states. Unknown keys are left for later releases. */
export function readStatedManifest(bytes: Uint8Array | undefined, warn?: Warn): Partial<Manifest> {
  const warnOfKey: Warn = (message) => warn?.(`${MANIFEST_PATH}: ${message}`);
  const fields = bytes ? readJsonObject(bytes, MANIFEST_PATH) : {};
  const format = fields.format ?? FORMAT;
  if (typeof format === "number" && format > FORMAT) {
    refuse(`this cart has format ${format}, and this console reads format ${FORMAT}. Update SMELT Console`);
  }
  if (format !== FORMAT) refuse(`"format" must be the number ${FORMAT}`);
  const [id, title, author] = ["id", "title", "author"].map((key) => textOf(fields, key));
  return {
    id,
    title,
    author,
    entry: entryOf(fields),
    memory: memoryOf(fields),
    cleanEdges: flagOf(fields, "cleanEdges"),
    features: featuresOf(fields),
    touchControls: readTouchControls(fields.touchControls, warnOfKey),
    exportTools: readExportTools(fields.exportTools, warnOfKey),
  };
}

/** Reads cart.json, or gives the defaults if there is none. `name` stands in for a missing id and title. */
export function readManifest(bytes: Uint8Array | undefined, name = "cart"): Manifest {
  const {
    id = name,
    title = name,
    author = "",
    entry = DEFAULT_ENTRY,
    memory = LIMITS.defaultMemoryMib,
    ...optional
  } = readStatedManifest(bytes);
  return { format: FORMAT, id, title, author, entry, memory, ...optional };
}

function encodeFields(fields: JsonObject): Uint8Array<ArrayBuffer> {
  return encodeText(`${JSON.stringify({ format: FORMAT, ...fields }, null, 2)}\n`);
}

export function writeManifest({
  id,
  title,
  author,
  entry,
  memory,
  cleanEdges,
  features,
  touchControls,
  exportTools,
}: Partial<Manifest>): Uint8Array<ArrayBuffer> {
  return encodeFields({ id, title, author, entry, memory, cleanEdges, features, touchControls, exportTools });
}

/** A cart.json with some fields changed. The rest stay, those unknown to this release included. */
export function amendManifest(bytes: Uint8Array | undefined, changes: Partial<Manifest>): Uint8Array<ArrayBuffer> {
  return encodeFields({ ...(bytes && readJsonObject(bytes, MANIFEST_PATH)), ...changes });
}

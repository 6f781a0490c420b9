// A JSON file is not compiled. It becomes a module that has the console parse it, and a second that names its fields.
import { IMPORT_JSON, JSON_FIELD } from "../../../sdk/protocol/language.ts";
import { crc32 } from "../../base/crc32.ts";
import { encodeText } from "../../base/text.ts";
import { isRecord } from "../../formats/replay/replay-input.ts";

/** How a module that stands for a JSON file imports the one that holds its value. */
export const JSON_VALUE = "smelt:json-value";
export const REQUIRED_JSON = `module.exports = require("${JSON_VALUE}").default;`;

const LONE_SURROGATE = /\p{Surrogate}/u;
const DEFAULT_IMPORT = /\bimport\s+[\w$]+\s+from\s*$/;
const LONGEST_DEFAULT_IMPORT = 200;

/** Nothing, if the text is not JSON. */
export function parseJson(text: string): { readonly value: unknown } | undefined {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

export function jsonValueModule(path: string, bytes: Uint8Array): string {
  return `export default /* @__PURE__ */ ${IMPORT_JSON}(${JSON.stringify(path)}, ${crc32(bytes)});`;
}

/** A field has a version of its own, so that a live edit can tell which have changed. */
function versionOf(value: unknown): number {
  try {
    return crc32(encodeText(JSON.stringify(value)));
  } catch {
    // It is nested too deeply, and importing it will say so.
    return 0;
  }
}

export function jsonFieldsModule(value: unknown): string {
  const fields = Object.entries(isRecord(value) ? value : {});
  const taken = new Set<string>();
  const lines = fields.flatMap(([key, field], index) => {
    if (key === "default" || LONE_SURROGATE.test(key)) return [];
    const wanted = `json_${key.replace(/\W/g, "_")}`;
    const name = taken.has(wanted) ? `${wanted}$${index}` : wanted;
    taken.add(name);
    const quoted = JSON.stringify(key);
    const call = `/* @__PURE__ */ ${JSON_FIELD}(data, ${quoted}, ${versionOf(field)})`;
    return `const ${name} = ${call}; export { ${name} as ${quoted} };`;
  });
  return `import data from "${JSON_VALUE}"; export default data; ${lines.join(" ")}`;
}

/**
 * Whether every mention of a specifier is in `import name from`. Such a file needs no module of fields, which is slow
 * to compile for a word list. Text that fools this only makes it say no.
 */
export function importsOnlyDefault(source: string, specifier: string): boolean {
  const before = source.split(specifier).slice(0, -1);
  return before.length > 0 && before.every((text) => DEFAULT_IMPORT.test(text.slice(-LONGEST_DEFAULT_IMPORT, -1)));
}

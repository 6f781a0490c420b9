// What the compiler's own additions to a cart call. runner/compile writes those calls.
import { connect } from "../bridge/host.ts";
import { EARLY_USE, IMPORT_JSON, JSON_CALLS, JSON_FIELD, TRACE_CALLS } from "../protocol/language.ts";

const host = connect({ ...JSON_CALLS, ...TRACE_CALLS });
const warned = new Set<string>();

function importJson(path: string, version: number): unknown {
  try {
    return host.beginJsonImport({ path, version });
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new Error(`${path}: ${cause === "stack overflow" ? "its lists and objects are nested too deeply" : cause}`);
  } finally {
    host.endJsonImport({});
  }
}

function warnOfEarlyUse(text: string): true {
  if (!warned.has(text)) host.warnOfEarlyUse({ text, stack: String(new Error().stack) });
  warned.add(text);
  return true;
}

export function installCompilerHelpers(): void {
  Object.defineProperties(globalThis, {
    [IMPORT_JSON]: { value: importJson },
    [JSON_FIELD]: { value: (data: Record<string, unknown>, key: string): unknown => data[key] },
    [EARLY_USE]: { value: warnOfEarlyUse },
  });
}

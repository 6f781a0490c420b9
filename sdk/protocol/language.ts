// Packs hold compiled code that calls the three globals below, so their names and arguments are fixed for good.
import { returns } from "./calls.ts";

/** `(path, version)` gives a JSON file's value. The version is the file's CRC-32, so the code changes when it does. */
export const IMPORT_JSON = "__smeltImportJson";
/** `(data, key, version)` gives `data[key]`, as a call, which the bundler can drop when it is not used. */
export const JSON_FIELD = "__smeltJsonField";
/** `(text)` warns that a variable is used before it is set, and gives true. */
export const EARLY_USE = "__smeltEarlyUse";

export const JSON_CALLS = {
  /** Until `endJsonImport`, a failure is put down to this file. */
  beginJsonImport: returns<unknown>()({ path: "string", version: "number" }),
  endJsonImport: returns()({}),
};

/** Messages with a stack as QuickJS writes it, which the host turns into the author's places. */
export const TRACE_CALLS = {
  warnOfEarlyUse: returns()({ text: "string", stack: "string" }),
  printTrace: returns()({ text: "string", stack: "string" }),
};

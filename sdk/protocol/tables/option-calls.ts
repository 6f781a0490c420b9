import { returns } from "../calls.ts";

/** A file option's value is the file's name, or "" for none. */
export type OptionValue = number | boolean | string;

export const OPTION_CALLS = {
  declareOptions: returns<Record<string, OptionValue>>()({ declarations: "json" }),
  readOptionFile: returns<Uint8Array>()({ name: "string" }),
  declareDuration: returns()({ seconds: "number" }),
};

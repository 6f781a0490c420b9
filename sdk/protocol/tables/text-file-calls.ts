import { returns } from "../calls.ts";

/** `codePage` is "" if the cart names none. */
export const TEXT_FILE_CALLS = {
  readText: returns<string>()({ path: "string", codePage: "string" }),
  readTextFromMemory: returns<string>()({ data: "bytes", name: "string", codePage: "string" }),
};

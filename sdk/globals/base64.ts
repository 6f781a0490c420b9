import { connect } from "../bridge/host.ts";
import { TEXT_CALLS } from "../protocol/tables/core-calls.ts";
import { CartDOMException } from "./dom-exception.ts";

const host = connect(TEXT_CALLS);

function convert(name: "atob" | "btoa", args: readonly unknown[], refusal: string): string {
  if (args.length === 0) throw new TypeError(`${name}: it needs a text`);
  const result = host[name]({ text: `${args[0]}` });
  if (result === null) throw new CartDOMException(`${name}: ${refusal}`, "InvalidCharacterError");
  return result;
}

export const base64Globals = {
  atob: (...args: unknown[]): string => convert("atob", args, "the text is not base64"),
  btoa: (...args: unknown[]): string =>
    convert("btoa", args, "the text has a character above U+00FF. Turn it into bytes with TextEncoder first"),
};

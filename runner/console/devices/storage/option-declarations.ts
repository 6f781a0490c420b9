import type { OptionValue } from "../../../../sdk/protocol/tables/option-calls.ts";
import { quoted } from "../../../base/text.ts";
import {
  type DeclaredOption,
  describeOptionValues,
  MAX_OPTION_TEXT,
  OPTION_TYPES,
  parseOptionValue,
} from "../../../formats/storage/option-values.ts";
import { MisuseError } from "../../calls.ts";
import { CartOptions, wrongOption } from "../../cart-options.ts";

const KEY = /^[A-Za-z\d][\w.-]{0,63}$/;
const MAX_LIST = 256;
const MAX_ITEM = 256;
const FIELDS = {
  integer: ["default", "min", "max"],
  number: ["default", "min", "max"],
  boolean: ["default"],
  color: ["default"],
  choice: ["default", "choices"],
  text: ["default"],
  file: ["extensions"],
} as const;

type Fields = CartOptions<string>;

function textOf(fields: Fields, name: string): string {
  const text = fields.get(name) ?? "";
  if (typeof text === "string" && text.length <= MAX_OPTION_TEXT) return text;
  throw wrongOption(name, `text of up to ${MAX_OPTION_TEXT} characters`, text);
}

function listOf(fields: Fields, name: string, least: number): string[] {
  const list = fields.get(name) ?? [];
  const isItem = (item: unknown): item is string => typeof item === "string" && item.length <= MAX_ITEM;
  if (Array.isArray(list) && list.length >= least && list.length <= MAX_LIST && list.every(isItem)) return list;
  throw wrongOption(name, `a list of ${least} to ${MAX_LIST} short texts`, fields.get(name));
}

function defaultOf(option: DeclaredOption, given: unknown): OptionValue {
  const value = parseOptionValue(option, String(given));
  if (value !== undefined && typeof value === typeof given) return value;
  throw wrongOption("default", describeOptionValues(option), given);
}

function readFields(key: string, given: unknown): DeclaredOption {
  const type = new CartOptions("the declaration", given).choice("type", OPTION_TYPES);
  if (!type) throw new MisuseError(`give it a type: ${OPTION_TYPES.join(", ")}`);
  const names = ["type", "label", "description", "group", ...FIELDS[type]];
  const fields: Fields = new CartOptions(`an option of type ${type}`, given, names);
  const option: DeclaredOption = {
    key,
    type,
    default: "",
    label: textOf(fields, "label") || key,
    description: textOf(fields, "description"),
    group: textOf(fields, "group"),
    min: fields.optionalNumber("min", -Number.MAX_VALUE, Number.MAX_VALUE),
    max: fields.optionalNumber("max", -Number.MAX_VALUE, Number.MAX_VALUE),
    choices: listOf(fields, "choices", type === "choice" ? 1 : 0),
    extensions: listOf(fields, "extensions", 0),
  };
  return type === "file" ? option : { ...option, default: defaultOf(option, fields.get("default")) };
}

/** Checks one entry of what a cart passed to declareOptions. */
export function readDeclaration(key: string, given: unknown): DeclaredOption {
  if (!KEY.test(key)) throw new MisuseError(`${quoted(key)} cannot be a key. Use up to 64 letters, digits, _, . and -`);
  try {
    return readFields(key, given);
  } catch (error) {
    throw error instanceof MisuseError ? new MisuseError(`${key}: ${error.message}`) : error;
  }
}

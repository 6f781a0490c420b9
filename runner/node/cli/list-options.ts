import type { Cart } from "../../formats/cart/cart.ts";
import { type DeclaredOption, describeOptionValues, formatOptionValue } from "../../formats/storage/option-values.ts";
import { findDeclaredOptions } from "../option-settings.ts";
import { printLine } from "./terminal.ts";

const COLUMN = 32;

function describe(option: DeclaredOption): string {
  const setting = `  ${option.key}=${formatOptionValue(option, option.default)} `.padEnd(COLUMN);
  const meaning = option.description || (option.label === option.key ? "" : option.label);
  return [setting + describeOptionValues(option), ...(meaning ? [" ".repeat(COLUMN) + meaning] : [])].join("\n");
}

export async function listOptions(cart: Cart): Promise<void> {
  const declared = await findDeclaredOptions(cart);
  const { title } = cart.manifest;
  printLine(declared.length > 0 ? `The options of ${title}, with their defaults:` : `${title} has no options.`);
  for (const group of new Set(declared.map((option) => option.group))) {
    printLine(group ? `\n${group}` : "");
    for (const option of declared) if (option.group === group) printLine(describe(option));
  }
}

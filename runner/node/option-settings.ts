import { existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { listNearNames } from "../../sdk/protocol/near-names.ts";
import { ConsoleError, FileError } from "../base/errors.ts";
import type { Warn } from "../base/paths.ts";
import { quoted } from "../base/text.ts";
import { CartFault } from "../console/fault.ts";
import type { MachineOptions } from "../console/options.ts";
import type { Cart } from "../formats/cart/cart.ts";
import type { OptionFile, OptionSettings } from "../formats/replay/replay-input.ts";
import { type DeclaredOption, describeOptionValues, parseOptionValue } from "../formats/storage/option-values.ts";
import { readQmprc, withoutSection } from "../formats/storage/qmprc.ts";
import { readLimitedFile } from "./cart-source/folder.ts";
import { findOnDisk } from "./disk/find-on-disk.ts";
import { createHeadlessMachine } from "./headless.ts";

/** What a user gave, by key: text, or for a file option its path or the file itself. */
export type GivenOptions = Iterable<readonly [key: string, value: string | OptionFile]>;

/** A key that the cart does not declare, or a value that its option cannot have. */
export class OptionError extends ConsoleError {}

/** Runs the cart's start-up on the side. One that fails for want of an option has declared it by then. */
export async function findDeclaredOptions(
  cart: Cart,
  timeLimits?: MachineOptions["timeLimits"],
): Promise<readonly DeclaredOption[]> {
  const machine = await createHeadlessMachine(cart, { timeLimits });
  try {
    machine.start();
  } catch (error) {
    if (!(error instanceof CartFault) || machine.declarations.options.length === 0) throw error;
  } finally {
    machine.dispose();
  }
  return machine.declarations.options;
}

function wrongValue(option: DeclaredOption, text: string): string {
  return `${option.key} must be ${describeOptionValues(option)}, not ${quoted(text)}`;
}

export function readOptionFile(path: string): OptionFile {
  return { name: basename(path), data: readLimitedFile(path) };
}

function readFileOf(key: string, path: string): OptionFile {
  try {
    // A device has no size, and may have no end.
    if (existsSync(path) && statSync(path).isCharacterDevice())
      throw new FileError(path, "this is a device, not a file");
    return readOptionFile(path);
  } catch (error) {
    throw error instanceof FileError
      ? new FileError(error.file, `${error.reason} (the option ${key} names it)`)
      : error;
  }
}

/** What a qmprc says of the declared options. Its other keys are QMidiPlayer's own, or another cart's. */
export function readConfig(path: string, declared: readonly DeclaredOption[], warn: Warn): GivenOptions {
  const entries = readQmprc(readLimitedFile(path), path);
  const inAnyCase = new Map([...entries].map(([key, entry]) => [key.toLowerCase(), entry]));
  const given = new Map<string, string>();
  for (const option of declared) {
    const { value, line } = entries.get(option.key) ?? inAnyCase.get(option.key.toLowerCase()) ?? {};
    if (value === undefined) continue;
    if (parseOptionValue(option, value) === undefined)
      throw new FileError(path, `line ${line}: ${wrongValue(option, value)}`);
    const isPath = option.type === "file" && value !== "";
    if (isPath && /\p{Cc}/u.test(value))
      throw new FileError(path, `line ${line}: a backslash starts an escape here. Write / or \\\\ in a path`);
    given.set(option.key, (isPath && findOnDisk(resolve(dirname(path), value), warn)) || value);
  }
  if (given.size === 0) warn(`${path}: it has no [Visualization] section that sets any of the cart's options`);
  return given;
}

function findOption(declared: readonly DeclaredOption[], key: string): DeclaredOption {
  const option = declared.find((candidate) => candidate.key === key);
  if (option) return option;
  const keys = declared.map((candidate) => candidate.key);
  const hint = keys.length > 0 ? `The nearest are ${listNearNames(key, keys)}` : "It declares none";
  throw new OptionError(`The cart has no option ${quoted(key)}. ${hint}`);
}

/** Checks what was given against the declarations, and reads the files that it names. Of two values, the later counts. */
export function settleOptions(declared: readonly DeclaredOption[], given: GivenOptions, warn: Warn): OptionSettings {
  const latest = new Map([...given].map(([key, value]) => [withoutSection(key), value]));
  const options = new Map<string, string>();
  const files = new Map<string, Uint8Array>();
  for (const [key, value] of latest) {
    const option = findOption(declared, key);
    if (option.type === "file" && value !== "") {
      const { name, data } = typeof value === "string" ? readFileOf(key, findOnDisk(value, warn) ?? value) : value;
      options.set(key, name);
      files.set(key, data);
    } else if (typeof value === "string" && parseOptionValue(option, value) !== undefined) options.set(key, value);
    else throw new OptionError(`The option ${wrongValue(option, typeof value === "string" ? value : value.name)}`);
  }
  return { options, files };
}

import { nameBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { OPTION_CALLS } from "../protocol/tables/option-calls.ts";

const host = connect(OPTION_CALLS);

/** How an option is presented to the user. */
export interface smOptionText {
  /** Its name in the settings panel. By default, its key. */
  readonly label?: string;
  /** A sentence on what it does, for the panel and for `--list-options`. */
  readonly description?: string;
  /** The heading that it is listed under. */
  readonly group?: string;
}

/** An option whose value is a number. */
export interface smNumberOption extends smOptionText {
  /** An `"integer"` takes whole numbers only. */
  readonly type: "integer" | "number";
  /** Its value unless the user sets one. */
  readonly default: number;
  /** The least that it can be. */
  readonly min?: number;
  /** The most that it can be. */
  readonly max?: number;
}

/** An option that is on or off. */
export interface smBooleanOption extends smOptionText {
  /** Users write true, false, 1 or 0. */
  readonly type: "boolean";
  /** Its value unless the user sets one. */
  readonly default: boolean;
}

/** An option whose value is a colour, as 0xAARRGGBB. */
export interface smColorOption extends smOptionText {
  /** Users write 0xAARRGGBB, #RRGGBB or a decimal number. */
  readonly type: "color";
  /** Its value unless the user sets one. */
  readonly default: number;
}

/** An option whose value is one of a few words. */
export interface smChoiceOption extends smOptionText {
  /** Users write a choice, or its place in the list, counted from 0. */
  readonly type: "choice";
  /** The values that it can have. */
  readonly choices: readonly string[];
  /** Its value unless the user sets one. */
  readonly default: string;
}

/** An option whose value is any text. */
export interface smTextOption extends smOptionText {
  /** Up to 4,096 characters. */
  readonly type: "text";
  /** Its value unless the user sets one. */
  readonly default: string;
}

/** An option by which the user hands the cart a file. Its value is null until they do. */
export interface smFileOption extends smOptionText {
  /** Users give a path on the command line, or pick the file in the settings panel. */
  readonly type: "file";
  /** What the file picker offers, such as `[".png", ".jpg"]`. The cart must still check what it gets. */
  readonly extensions?: readonly string[];
}

/** The declaration of one option. */
export type smOption = smNumberOption | smBooleanOption | smColorOption | smChoiceOption | smTextOption | smFileOption;

/** A file that the user has handed in. */
export interface smOptionFile {
  /** Its name, without the folder. */
  readonly name: string;
  /** Its contents, for `smTextureLoadFromMemory` and the like. */
  readonly data: Uint8Array;
}

/** The type of the value that a declaration leads to. */
export type smOptionValue<Option extends smOption> = Option extends smChoiceOption
  ? Option["choices"][number]
  : Option extends smFileOption
    ? smOptionFile | null
    : Option extends smBooleanOption
      ? boolean
      : Option extends smTextOption
        ? string
        : number;

/** What `declareOptions` returns: a value under each key. */
export type smOptionValues<Options extends Readonly<Record<string, smOption>>> = {
  readonly [Key in keyof Options]: smOptionValue<Options[Key]>;
};

/**
 * Declares settings that users can change, with `-o`, `-c` or the player's settings panel, and returns their values.
 * Each value is of its type and within its range, and stays the same for the whole run. Call this during start-up.
 * @example
 * const options = declareOptions({
 *   lives: { type: "integer", default: 3, min: 1, max: 9, description: "Ships to start with." },
 *   mode: { type: "choice", choices: ["easy", "hard"], default: "easy" },
 * });
 */
export function declareOptions<const Options extends Readonly<Record<string, smOption>>>(
  declarations: Options,
): smOptionValues<Options>;
export function declareOptions(declarations: Readonly<Record<string, smOption>>): Readonly<Record<string, unknown>> {
  const values = Object.entries(host.declareOptions({ declarations })).map(([key, value]) => [
    key,
    declarations[key].type === "file" ? fileOf(key, String(value)) : value,
  ]);
  return Object.fromEntries(values);
}

function fileOf(key: string, name: string): smOptionFile | null {
  return name === "" ? null : { name, data: nameBytes(host.readOptionFile({ name: key }), name) };
}

/**
 * Says how many seconds long a video of this cart is. `smelt render` then stops there, with no need for `--frames`.
 * Playing is not affected. Call this during start-up.
 */
export function declareDuration(seconds: number): void {
  host.declareDuration({ seconds });
}

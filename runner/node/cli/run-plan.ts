import { statSync } from "node:fs";
import { ConsoleError, FileError } from "../../base/errors.ts";
import { programOf } from "../../compile/bundle/compile.ts";
import { CartFault } from "../../console/fault.ts";
import type { Machine } from "../../console/machine.ts";
import { DEFAULT_START, type StartConditions } from "../../console/options.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import { isScript } from "../../formats/cart/cart-paths.ts";
import type { Replay } from "../../formats/replay/replay.ts";
import type { OptionFile, OptionSettings } from "../../formats/replay/replay-input.ts";
import { isMidi, VISUALISER } from "../../formats/sound/midi.ts";
import { SHELF_FOLDER } from "../../site/shelf.ts";
import { readCart, readReplay } from "../cart-source/read-cart.ts";
import { loadEsbuild } from "../esbuild.ts";
import { packagePath } from "../installation.ts";
import { findDeclaredOptions, OptionError, readConfig, readOptionFile, settleOptions } from "../option-settings.ts";
import type { RunFlags } from "./run-flags.ts";
import { printWarning, UsageError } from "./terminal.ts";

/** What a command was asked to run. */
export interface Subject {
  /** It carries its compiled code. */
  readonly cart: Cart;
  /** A MIDI file, for which the cart is the visualiser. */
  readonly song?: OptionFile;
}

export interface RunPlan {
  readonly start: StartConditions;
  readonly replay?: Replay;
  /** Infinity when only the cart itself, or the user, can end the run. */
  readonly frames: number;
}

export function readVisualiser(): Promise<Cart> {
  return readCart(packagePath("dist/site", SHELF_FOLDER, VISUALISER.file));
}

/** Undefined for anything but a MIDI file. */
export function readSong(path: string): OptionFile | undefined {
  if (isScript(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const file = readOptionFile(path);
  return isMidi(file.name, file.data) ? file : undefined;
}

/** Reads a cart or a MIDI file, and compiles the cart once for however many machines will run it. */
export async function readSubject(path: string): Promise<Subject> {
  const song = readSong(path);
  const cart = await (song ? readVisualiser() : readCart(path));
  return { cart: { ...cart, program: await programOf(cart, loadEsbuild, { warn: printWarning }) }, song };
}

/** A fault in a song is reported without the visualiser's source, which is no help to the listener. */
export function startSubject(machine: Machine, { song }: Subject): void {
  try {
    machine.start();
  } catch (error) {
    if (!song || !(error instanceof CartFault)) throw error;
    const { kind, message } = error.fault;
    throw kind === "error" ? new ConsoleError(message.replace(/^Error: /, "")) : new FileError(song.name, message);
  }
}

async function readSettings(cart: Cart, { config, option = [] }: RunFlags): Promise<OptionSettings> {
  if (config === undefined && option.length === 0) return DEFAULT_START;
  const declared = await findDeclaredOptions(cart);
  try {
    const stored = config === undefined ? [] : readConfig(config, declared, printWarning);
    return settleOptions(declared, [...stored, ...option], printWarning);
  } catch (error) {
    throw error instanceof OptionError ? new UsageError(`${error.message}. --list-options describes them all.`) : error;
  }
}

function withSong(start: StartConditions, { name, data }: OptionFile): StartConditions {
  const { songKey } = VISUALISER;
  return {
    ...start,
    options: new Map(start.options).set(songKey, name),
    files: new Map(start.files).set(songKey, data),
  };
}

export async function planRun({ cart, song }: Subject, flags: RunFlags): Promise<RunPlan> {
  const { frames, seed = DEFAULT_START.seed } = flags;
  const replay = flags.replay === undefined ? undefined : readReplay(flags.replay);
  const start = replay?.start ?? { ...DEFAULT_START, ...(await readSettings(cart, flags)), seed };
  return {
    start: song ? withSong(start, song) : start,
    replay,
    frames: frames ?? replay?.frames.length ?? Number.POSITIVE_INFINITY,
  };
}

import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ConsoleError } from "../../base/errors.ts";
import type { Warn } from "../../base/paths.ts";
import { encodeText } from "../../base/text.ts";
import { programOf } from "../../compile/bundle/compile.ts";
import type { LogEntry } from "../../console/devices/system/log.ts";
import { DEFAULT_START, type StartConditions } from "../../console/options.ts";
import { findCartMismatch } from "../../console/timeline/replay-match.ts";
import { type Cart, cartFromFiles, openCart, type Program } from "../../formats/cart/cart.ts";
import { DATE, decodeReplay, type Replay, SEED } from "../../formats/replay/replay.ts";
import type { OptionFile, OptionSettings } from "../../formats/replay/replay-input.ts";
import { readCart, readReplay } from "../cart-source/read-cart.ts";
import { loadEsbuild } from "../esbuild.ts";
import { findDeclaredOptions, settleOptions } from "../option-settings.ts";
import { type Caller, forRunner } from "./report.ts";
import { TestCart, type Untyped } from "./test-cart.ts";
import { TestRun } from "./test-run.ts";

/** The path or `file:` URL of a folder, a .dtp or a .ts entry; a .dtp's bytes; or the cart's files by path. */
export type CartSource = string | URL | Uint8Array | ArrayBuffer | Readonly<Record<string, string | Uint8Array>>;

export interface LoadOptions {
  /** Of `Math.random`, from 0 (the default) to 2^32 - 1. */
  readonly seed?: number;
  /** What `Date.now()` starts from; by default, the start of the year 2000. */
  readonly date?: number | Date;
  /** Save data that the cart finds, as values by key. */
  readonly saves?: Readonly<Record<string, unknown>>;
  /** Values for the options that the cart declares. A file is a path, a `file:` URL, or `{ name, data }`. */
  readonly options?: Readonly<Record<string, string | number | boolean | URL | OptionFile>>;
  /** A replay's path, URL or bytes. It brings its own seed, date, saves and options, and stepping plays its input. */
  readonly replay?: string | URL | Uint8Array;
  /** How long start-up and one frame may take before they count as hung. */
  readonly timeLimits?: { readonly frameMs?: number; readonly startMs?: number };
}

const IN_MEMORY = "cart";

function pathOf(place: string | URL): string {
  return typeof place === "string" && !place.startsWith("file:") ? place : fileURLToPath(place);
}

/** `folder` is where the cart's sources are, or "" if they are not on disk. */
async function open(source: CartSource): Promise<{ cart: Cart; folder: string }> {
  if (source instanceof ArrayBuffer) return open(new Uint8Array(source));
  if (source instanceof Uint8Array) return { cart: openCart(source, IN_MEMORY), folder: "" };
  if (typeof source === "string" || source instanceof URL) {
    const path = pathOf(source);
    const cart = await readCart(path);
    if (statSync(path).isDirectory()) return { cart, folder: resolve(path) };
    return { cart, folder: path.endsWith(".ts") ? dirname(resolve(path)) : "" };
  }
  if (typeof source !== "object" || source === null) {
    throw new ConsoleError(`loadCart: give a path, a URL, a .dtp's bytes or an object of files, not ${String(source)}`);
  }
  const files = mapValues(source, (data) => (typeof data === "string" ? encodeText(data) : data));
  return { cart: cartFromFiles(files, IN_MEMORY), folder: "" };
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To): Map<string, To> {
  return new Map(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}

async function settingsOf(cart: Cart, { options = {}, timeLimits }: LoadOptions, warn: Warn): Promise<OptionSettings> {
  const given = mapValues(options, (value) => {
    if (value instanceof URL) return pathOf(value);
    return typeof value === "object" ? value : String(value);
  });
  return settleOptions(given.size > 0 ? await findDeclaredOptions(cart, timeLimits) : [], given, warn);
}

async function startOf(cart: Cart, options: LoadOptions, warn: Warn): Promise<StartConditions> {
  const { seed = DEFAULT_START.seed, date = DEFAULT_START.date, saves } = options;
  if (!SEED.accepts(seed)) throw new ConsoleError(`loadCart: seed must be ${SEED.expected}`);
  if (!DATE.accepts(Number(date))) throw new ConsoleError("loadCart: date must be a valid date");
  return {
    seed,
    date: Number(date),
    saves: mapValues(saves ?? {}, (value) => JSON.stringify(value) ?? "null"),
    ...(await settingsOf(cart, options, warn)),
  };
}

async function replayOf({ replay, seed, date, saves, options }: LoadOptions): Promise<Replay | undefined> {
  if (replay === undefined) return undefined;
  if ([seed, date, saves, options].some((given) => given !== undefined)) {
    throw new ConsoleError("loadCart: a replay brings its own seed, date, saves and options, so leave those out");
  }
  return replay instanceof Uint8Array ? decodeReplay(replay, "replay") : readReplay(pathOf(replay));
}

/** A compiled cart, and how it is to start. */
interface Prepared {
  readonly cart: Cart & { readonly program: Program };
  readonly start: StartConditions;
  readonly replay: Replay | undefined;
  readonly log: LogEntry[];
  readonly folder: string;
}

export async function prepareCart(source: CartSource, options: LoadOptions, caller: Caller): Promise<Prepared> {
  const { cart: sources, folder } = await open(source);
  const replay = await replayOf(options);
  const mismatch = replay && findCartMismatch(replay, sources);
  const log: LogEntry[] = [];
  const warn = (text: string): void => void log.push({ stream: "warning", text, frame: 0 });
  if (mismatch) warn(mismatch);
  const cart = { ...sources, program: await programOf(sources, loadEsbuild, { warn }) };
  const start =
    replay?.start ??
    (await startOf(cart, options, warn).catch((error: unknown) => {
      throw forRunner(error, folder, caller);
    }));
  return { cart, start, replay, log, folder };
}

/**
 * Loads a cart and runs it up to its main loop. For typed exports, call `loadCart<typeof import("./main.ts")>(…)`.
 * Rejects if the cart does not compile, or fails while starting.
 */
export async function loadCart<Exports = Untyped>(
  source: CartSource,
  options: LoadOptions = {},
): Promise<TestCart<Exports>> {
  const { cart, start, replay, log, folder } = await prepareCart(source, options, loadCart);
  const { timeLimits } = options;
  const run = await TestRun.start({ cart, program: cart.program }, { start, timeLimits, log, replay }).catch(
    (error: unknown) => {
      throw forRunner(error, folder, loadCart);
    },
  );
  return new TestCart(run, folder);
}

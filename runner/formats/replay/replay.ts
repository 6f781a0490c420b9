import { gzipSync } from "fflate";
import { decodeBase64, encodeBase64 } from "../../base/base64.ts";
import { joinBytes } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { encodeText, hasSignature } from "../../base/text.ts";
import { gunzip } from "../archive/inflate.ts";
import {
  between,
  type FrameInput,
  findEventProblem,
  isInputEvent,
  isRecord,
  NO_INPUT,
  type Rule,
  type StartConditions,
  wholeBetween,
} from "./replay-input.ts";

/** What the cart was like at the end of a frame. */
export interface StateCheck {
  readonly frame: number;
  /** The digest of what that frame drew. */
  readonly drawing: number;
  /** A hash of each export, by name. */
  readonly exports: ReadonlyMap<string, number>;
}

/** A recorded run. Its texts come from a file: show them as text. */
export interface Replay {
  readonly cart: { readonly hash: string; readonly title: string };
  readonly start: StartConditions;
  /** The input of frame 1 comes first. */
  readonly frames: readonly FrameInput[];
  /** In the order of their frames. */
  readonly checks: readonly StateCheck[];
}

export const REPLAY_EXTENSION = ".smreplay";
export const SEED = wholeBetween(0, 0xffffffff);
export const DATE = between(-8.64e15, 8.64e15);

const MAGIC = "SMREPLAY";
const VERSION = 1;
const HEADER_BYTES = MAGIC.length + 1;
const HASH = SEED;
const DELTA = between(0, 1);
const TEXT: Rule<string> = { expected: "text", accepts: (value) => typeof value === "string" };
const LIST: Rule<readonly unknown[]> = { expected: "a list", accepts: Array.isArray };
const RECORD = { expected: "an object", accepts: isRecord };

export function isReplay(bytes: Uint8Array): boolean {
  return hasSignature(bytes, MAGIC);
}

/** A run of frames without input is stored as its length. */
function packFrames(frames: readonly FrameInput[]): unknown[] {
  const packed: unknown[] = [];
  let idle = 0;
  for (const { events, delta } of frames) {
    if (events.length === 0 && delta === undefined) idle++;
    else {
      if (idle > 0) packed.push(idle);
      packed.push([delta ?? null, ...events]);
      idle = 0;
    }
  }
  return idle > 0 ? [...packed, idle] : packed;
}

function packStart({ seed, date, saves, options, files }: StartConditions): object {
  const packedFiles = files?.size ? [...files].map(([key, data]) => [key, encodeBase64(data)]) : undefined;
  return { seed, date, saves: [...saves], options: [...options], files: packedFiles };
}

/** Throws a FileError for a run too long to be read back. */
export function encodeReplay({ cart, start, frames, checks }: Replay): Uint8Array<ArrayBuffer> {
  const json = encodeText(
    JSON.stringify({
      cart: { hash: cart.hash, title: cart.title },
      start: packStart(start),
      sharedKeys: true,
      webGlobals: start.noWebGlobalsFor !== cart.hash,
      frames: packFrames(frames),
      checks: checks.map(({ frame, drawing, exports }) => ({ frame, drawing, exports: [...exports] })),
    }),
  );
  if (json.length > LIMITS.replayBytes || frames.length > LIMITS.replayFrames) {
    const limits = `${LIMITS.replayFrames} frames and ${LIMITS.replayBytes / MIB} MiB`;
    throw new FileError("replay", `this run is too long to save. The limits are ${limits}`);
  }
  return joinBytes([encodeText(MAGIC), Uint8Array.of(VERSION), gzipSync(json, { mtime: 0 })]);
}

/** A replay without `sharedKeys` is from 0.1.0. If it uses a pad, it stays in step only under that release's rule. */
function markUnsharedKeys(frames: FrameInput[]): void {
  const usesPad = frames.some(({ events }) => events.some(({ type }) => type === "padButton" || type === "padAxis"));
  if (usesPad) frames[0] = { ...frames[0], events: [{ type: "unsharedKeys" }, ...frames[0].events] };
}

class ReplayReader {
  constructor(private readonly name: string) {}

  read(json: Uint8Array): Replay {
    const root = this.take(this.parse(json), RECORD, "its content");
    const cart = this.take(root.cart, RECORD, "cart");
    const frames = this.frames(root.frames);
    if (root.sharedKeys !== true) markUnsharedKeys(frames);
    const hash = this.take(cart.hash, TEXT, "cart.hash");
    return {
      cart: { hash, title: this.take(cart.title, TEXT, "cart.title") },
      start: { ...this.start(root.start), ...(root.webGlobals === true ? {} : { noWebGlobalsFor: hash }) },
      frames,
      checks: this.checks(root.checks, frames.length),
    };
  }

  private damaged(reason: string): FileError {
    return new FileError(this.name, `this replay is damaged: ${reason}`);
  }

  private parse(json: Uint8Array): unknown {
    try {
      return JSON.parse(new TextDecoder().decode(json));
    } catch {
      throw this.damaged("its content is not JSON");
    }
  }

  private take<T>(value: unknown, rule: Rule<T>, what: string): T {
    if (rule.accepts(value)) return value;
    throw this.damaged(`${what} must be ${rule.expected}`);
  }

  private map<T>(pairs: unknown, rule: Rule<T>, what: string): Map<string, T> {
    const entries = this.take(pairs, LIST, what).map((pair): [string, T] => {
      const [key, value] = this.take(pair, LIST, `each entry of ${what}`);
      return [this.take(key, TEXT, `each name in ${what}`), this.take(value, rule, `each value in ${what}`)];
    });
    return new Map(entries);
  }

  private start(value: unknown): StartConditions {
    const { seed, date, saves, options, files } = this.take(value, RECORD, "start");
    return {
      seed: this.take(seed, SEED, "start.seed"),
      date: this.take(date, DATE, "start.date"),
      saves: this.map(saves, TEXT, "start.saves"),
      options: this.map(options, TEXT, "start.options"),
      ...(files === undefined ? {} : { files: this.files(files) }),
    };
  }

  private files(pairs: unknown): Map<string, Uint8Array> {
    const entries = [...this.map(pairs, TEXT, "start.files")].map(([key, text]): [string, Uint8Array] => {
      const data = decodeBase64(text);
      if (!data) throw this.damaged("each value in start.files must be base64");
      return [key, data];
    });
    return new Map(entries);
  }

  private frames(packed: unknown): FrameInput[] {
    const frames: FrameInput[] = [];
    for (const entry of this.take(packed, LIST, "frames")) {
      const isIdle = typeof entry === "number";
      const count = isIdle ? this.take(entry, wholeBetween(1, Number.MAX_SAFE_INTEGER), "a run of frames") : 1;
      if (frames.length + count > LIMITS.replayFrames) throw this.damaged(`it has over ${LIMITS.replayFrames} frames`);
      const input = isIdle ? NO_INPUT : this.frame(entry, frames.length + 1);
      for (let added = 0; added < count; added++) frames.push(input);
    }
    return frames;
  }

  private frame(entry: unknown, frame: number): FrameInput {
    const [delta, ...events] = this.take(entry, LIST, `frame ${frame}`);
    if (!events.every(isInputEvent)) {
      throw this.damaged(`in frame ${frame}, ${findEventProblem(events.find((event) => !isInputEvent(event)))}`);
    }
    return delta === null ? { events } : { events, delta: this.take(delta, DELTA, `the delta of frame ${frame}`) };
  }

  private checks(list: unknown, frameCount: number): StateCheck[] {
    let frame = 0;
    return this.take(list, LIST, "checks").map((entry) => {
      const check = this.take(entry, RECORD, "each check");
      frame = this.take(check.frame, wholeBetween(frame + 1, frameCount), "the frame of a check");
      return {
        frame,
        drawing: this.take(check.drawing, HASH, "the drawing of a check"),
        exports: this.map(check.exports, HASH, "the exports of a check"),
      };
    });
  }
}

/** Throws a FileError that names the file and the cause. */
export function decodeReplay(bytes: Uint8Array, name: string): Replay {
  if (!isReplay(bytes)) throw new FileError(name, `this is not a replay (${REPLAY_EXTENSION})`);
  const version = bytes[MAGIC.length];
  if (version > VERSION) {
    throw new FileError(
      name,
      `this replay has version ${version}, and needs a newer SMELT Console. This one reads ${VERSION}`,
    );
  }
  if (version !== VERSION) throw new FileError(name, "this replay is damaged: it has no version");
  return new ReplayReader(name).read(gunzip(bytes.subarray(HEADER_BYTES), name, LIMITS.replayBytes));
}

// The one buffer that both the sandbox and the host can see. Everything in it is untrusted on the host's side.
import { KEY_COUNT, PAD_COUNT } from "./input.ts";
import type { HeapAccess } from "./live.ts";

/** Indices into `SharedMemory.header`. */
export const Header = {
  /** Words waiting in the command stream. */
  commandLength: 0,
  replyKind: 1,
  /** Bytes, or UTF-16 units, in the reply. */
  replyLength: 2,
  /** 0 means a frame with no input, which is common enough to spare it a call. */
  hasRequest: 3,
  /** What the SDK wants of the only host function: one of `Gate`. */
  operation: 4,
  /** The `id` of the call's route. */
  call: 5,
  /** Set by the SDK when it has broken off a frame for promise jobs to run. A visit with no request then goes on with it. */
  frameUnfinished: 6,
  /** The serial number of the next style slot to be written, from which snapshots tell which slots have changed. */
  nextStyle: 7,
} as const;

/** Indices into `SharedMemory.numbers`. */
export const Numbers = { reply: 0, timeMs: 1, delta: 2, uploadLength: 3 } as const;

export const Gate = {
  /** Runs the waiting commands. */
  flush: 0,
  /** Runs the waiting commands, then the call. */
  call: 1,
  /** Announces a byte argument of `uploadLength`. */
  beginUpload: 2,
  /** Takes the argument's next piece from the staging area. */
  upload: 3,
  /** Puts the reply's next piece in the staging area. */
  download: 4,
} as const;

export const Reply = { nothing: 0, number: 1, json: 2, bytes: 3, error: 4 } as const;

/** Room for two full draws of sprites, so that a flush seldom splits one. */
export const COMMAND_WORDS = 131_072;
export const STYLE_SLOTS = 32_768;
export const STYLE_WORDS = 16;
export const STAGING_BYTES = 262_144;
/** Text is rebuilt by one call with an argument per unit, so it travels in smaller pieces than bytes do. */
export const STAGING_TEXT_UNITS = 8192;

/** The most numbers and booleans that one call can take. */
export const CALL_NUMBERS = 32;

const NUMBERS_AT = 32;
const COMMANDS_AT = 64;
const STAGING_AT = COMMANDS_AT + COMMAND_WORDS * 4;
const STYLES_AT = STAGING_AT + STAGING_BYTES;
const CALL_NUMBERS_AT = STYLES_AT + STYLE_SLOTS * STYLE_WORDS * 4;
const KEYS_READ_AT = CALL_NUMBERS_AT + CALL_NUMBERS * 8;
const PADS_READ_AT = KEYS_READ_AT + KEY_COUNT;
export const SHARED_BYTES = PADS_READ_AT + PAD_COUNT;

export interface SharedMemory {
  readonly header: Int32Array;
  readonly numbers: Float64Array;
  readonly commandInts: Int32Array;
  readonly commandFloats: Float32Array;
  readonly stagingBytes: Uint8Array;
  readonly stagingText: Uint16Array;
  readonly styleInts: Int32Array;
  readonly styleFloats: Float32Array;
  readonly callNumbers: Float64Array;
  /** 1 for each key whose state the cart has ever asked for. Online play goes by this to share out the keyboard. */
  readonly keysRead: Uint8Array;
  /** The same for each pad's buttons. */
  readonly padsRead: Uint8Array;
}

export function viewSharedMemory(buffer: ArrayBuffer, start: number): SharedMemory {
  return {
    header: new Int32Array(buffer, start, NUMBERS_AT / 4),
    numbers: new Float64Array(buffer, start + NUMBERS_AT, (COMMANDS_AT - NUMBERS_AT) / 8),
    commandInts: new Int32Array(buffer, start + COMMANDS_AT, COMMAND_WORDS),
    commandFloats: new Float32Array(buffer, start + COMMANDS_AT, COMMAND_WORDS),
    stagingBytes: new Uint8Array(buffer, start + STAGING_AT, STAGING_BYTES),
    stagingText: new Uint16Array(buffer, start + STAGING_AT, STAGING_TEXT_UNITS),
    styleInts: new Int32Array(buffer, start + STYLES_AT, STYLE_SLOTS * STYLE_WORDS),
    styleFloats: new Float32Array(buffer, start + STYLES_AT, STYLE_SLOTS * STYLE_WORDS),
    callNumbers: new Float64Array(buffer, start + CALL_NUMBERS_AT, CALL_NUMBERS),
    keysRead: new Uint8Array(buffer, start + KEYS_READ_AT, KEY_COUNT),
    padsRead: new Uint8Array(buffer, start + PADS_READ_AT, PAD_COUNT),
  };
}

/** The global under which the host leaves a `Link`. The SDK takes it and deletes it before any cart code runs. */
export const LINK_GLOBAL = "__smeltLink";

export interface Link {
  readonly memory: ArrayBuffer;
  gate(json?: string): void;
  readonly heap?: HeapAccess;
  /** Set by the SDK: serves the host's current request. */
  enter?: () => void;
  /** Set by the SDK: reports a value that was thrown all the way out to the host. */
  fail?: (thrown: unknown) => void;
}

/** The name that the cart's compiled code has in the sandbox, and so in its stack traces. */
export const CART_MODULE = "cart.js";
/** The global through which the SDK is handed the cart's exports, just before the cart's own code runs. */
export const EXPOSE_GLOBAL = "__smeltExpose";

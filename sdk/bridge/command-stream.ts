import { CODE_BITS, COMMAND_LENGTHS, type CommandCode } from "../protocol/commands.ts";
import { COMMAND_WORDS, Header, STYLE_SLOTS } from "../protocol/shared-memory.ts";
import { flushCommands } from "./host.ts";
import { shared } from "./link.ts";

export const ints: Int32Array = shared.commandInts;
export const floats: Float32Array = shared.commandFloats;

/** Adds a command, and returns the index at which to write its arguments. */
export function addCommand(code: CommandCode, extraWords = 0): number {
  const words = COMMAND_LENGTHS[code] + extraWords;
  if (streamLength + words > COMMAND_WORDS) flushCommands();
  const at = streamLength;
  ints[at] = code;
  streamLength = at + words;
  return at + 1;
}

// Style slots are handed out in a ring, so entities need no freeing. A tag names one use of a slot: its serial number,
// shifted to leave room for a command code. Tags only grow, so one comparison tells whether a tag is still good.
const TAG_STEP = 1 << CODE_BITS;
const SLOT_BITS = (STYLE_SLOTS - 1) * TAG_STEP;
const { header } = shared;
const NEXT_STYLE = Header.nextStyle;
let nextTag = TAG_STEP;
let nextSerial = 1;

/** Tags below this are stale, and their entity must write its style again. */
export let oldestTag: number = nextTag;

export function expireStyles(): void {
  oldestTag = nextTag;
  lastSpriteTag = -1;
}

export function takeStyleTag(): number {
  if ((nextTag & SLOT_BITS) === 0) {
    flushCommands();
    expireStyles();
  }
  const tag = nextTag;
  nextTag += TAG_STEP;
  header[NEXT_STYLE] = ++nextSerial;
  return tag;
}

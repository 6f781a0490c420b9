// Released replays hold these hashes: a change to how they are made needs a new version of the replay format.
import { type CopyOptions, FunctionMark, LEFT_OUT, unpackValue } from "../../../sdk/protocol/values.ts";
import { crc32 } from "../../base/crc32.ts";
import { encodeText } from "../../base/text.ts";
import type { StateCheck } from "../../formats/replay/replay.ts";
import { CartFault } from "../fault.ts";
import type { Machine } from "../machine.ts";

const MAX_OBJECTS = 16;
const MAX_NAME_LENGTH = 100;
const TOP_LEVEL: CopyOptions = { maxValues: 256, maxDepth: 1, runGetters: false };
/** Each export has room of its own, so that adding one does not change what is seen of the others. */
const ONE_EXPORT: CopyOptions = { maxValues: 2000, runGetters: false };
const SMALL_EXPORT: CopyOptions = { ...ONE_EXPORT, maxValues: 100 };
const CUT_SHORT = JSON.stringify(LEFT_OUT);

/** Text that ignores what a harmless edit changes: the order of fields, and functions. */
function describe(value: unknown, seen: Set<object>): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (seen.has(value)) return "^";
  seen.add(value);
  if (value instanceof Date) return `@${value.getTime()}`;
  if (value instanceof Map || value instanceof Set) return describe([...value], seen);
  if (value instanceof FunctionMark) return "()";
  const fields = Object.entries(value).filter(([, field]) => !(field instanceof FunctionMark));
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}:${describe(field, seen)}`).join()}}`;
}

function readPacked(machine: Machine, name: string | undefined, options: CopyOptions): unknown {
  try {
    return machine.readExports(name, options);
  } catch (error) {
    // An export that throws when looked at, such as a revoked proxy, is no reason to stop the game.
    if (error instanceof CartFault && !machine.fault) return undefined;
    throw error;
  }
}

function hashOf(value: unknown): number {
  return crc32(encodeText(describe(value, new Set())));
}

/**
 * Call this between frames, after one that was stepped with a digest. Large exports take the interpreter milliseconds to
 * copy, so they count only where `isFull` says so.
 */
export function checkState(machine: Machine, isFull: (name: string) => boolean = () => true): StateCheck {
  const exports = new Map<string, number>();
  let objects = 0;
  for (const [name, shallow] of Object.entries(unpackValue(readPacked(machine, undefined, TOP_LEVEL)) ?? {})) {
    if (shallow instanceof FunctionMark || name.length > MAX_NAME_LENGTH) continue;
    if (typeof shallow !== "object" || shallow === null) exports.set(name, hashOf(shallow));
    else if (++objects <= MAX_OBJECTS) {
      const packed = readPacked(machine, name, isFull(name) ? ONE_EXPORT : SMALL_EXPORT);
      const counts = isFull(name) || !JSON.stringify(packed ?? null).includes(CUT_SHORT);
      if (counts) exports.set(name, hashOf(unpackValue(packed)));
    }
  }
  return { frame: machine.frame, drawing: machine.drawStats.digest, exports };
}

/** What differs, as words for a message. An export that only one side has is no difference. */
export function findDifferences(recorded: StateCheck, actual: StateCheck): string[] {
  const exports = [...actual.exports].filter(([name, hash]) => (recorded.exports.get(name) ?? hash) !== hash);
  const drawing = recorded.drawing === actual.drawing ? [] : ["what is drawn"];
  return [...exports.map(([name]) => `the export "${name}"`), ...drawing];
}

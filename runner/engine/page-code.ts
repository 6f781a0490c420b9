import { KIB } from "../base/limits.ts";

/** Snapshots keep the memory in pieces of this size. */
export const PAGE_BYTES = 32 * KIB;
const TURN_BYTES = 128;

function differingBits(from: number, bytes: number): string {
  if (bytes > 16) return `(v128.or ${differingBits(from, bytes / 2)} ${differingBits(from + bytes / 2, bytes / 2)})`;
  return `(v128.xor (v128.load offset=${from} (local.get $one)) (v128.load offset=${from} (local.get $other)))`;
}

/** WebAssembly text of `samePages`, which the build adds to the binary. It takes two addresses, and gives 1 or 0. */
export function samePagesCode(): string {
  return `(func (param $one i32) (param $other i32) (result i32) (local $end i32)
    (local.set $end (i32.add (local.get $one) (i32.const ${PAGE_BYTES})))
    (loop $turn
      (if (v128.any_true ${differingBits(0, TURN_BYTES)}) (then (return (i32.const 0))))
      (local.set $other (i32.add (local.get $other) (i32.const ${TURN_BYTES})))
      (br_if $turn (i32.ne (local.tee $one (i32.add (local.get $one) (i32.const ${TURN_BYTES}))) (local.get $end))))
    (i32.const 1))`;
}

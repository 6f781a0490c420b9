// What patching asks of the host.
import { connect } from "../bridge/host.ts";
import { link } from "../bridge/link.ts";
import { type HeapAccess, LIVE_CALLS } from "../protocol/live.ts";

const FIRST_ROOM = 2048;

export const host = connect(LIVE_CALLS);

export function heap(): HeapAccess {
  if (!link.heap) throw new Error("This cart is not being live-edited");
  return link.heap;
}

/** Every object that inherits from a prototype, garbage that awaits a collection included. */
export function heirsOf(prototype: object, isDirect: boolean): object[] {
  for (let room = FIRST_ROOM; ; ) {
    const found: unknown[] = [];
    while (found.length < room) found.push(0);
    room = heap().findHeirs(prototype, isDirect, found);
    if (room <= found.length) return found.slice(0, room).filter(isObject);
  }
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** A call without arguments would take the host's short cut, so this one has a spare. */
export function collectGarbage(): void {
  Reflect.apply(heap().collectGarbage, undefined, [0]);
}

export function remark(text: string): void {
  host.patchRemark({ text, needsReplay: false });
}

export function askForReplay(reason: string): void {
  host.patchRemark({ text: reason, needsReplay: true });
}

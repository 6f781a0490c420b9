import { Header, type SharedMemory, STYLE_SLOTS, STYLE_WORDS } from "../../../sdk/protocol/shared-memory.ts";
import type { QuietParts, Span } from "../../engine/engine.ts";

function spanOf({ byteOffset, byteLength }: ArrayBufferView): Span {
  return { start: byteOffset, end: byteOffset + byteLength };
}

/** The shared buffer is larger than most carts' heaps, and a frame leaves little in it that a snapshot needs. */
export class QuietMemory implements QuietParts {
  private markedStyle = 0;

  constructor(private readonly shared: SharedMemory) {}

  /** Commands and staged data are used up within a visit, and style slots are written one after another, in a ring. */
  sinceMark(): Span[] {
    const { header, commandInts, stagingBytes, styleInts } = this.shared;
    const slots = (from: number, to: number): Span => spanOf(styleInts.subarray(from * STYLE_WORDS, to * STYLE_WORDS));
    const first = this.markedStyle & (STYLE_SLOTS - 1);
    const end = first + ((header[Header.nextStyle] - this.markedStyle) >>> 0);
    const usedUp = { start: spanOf(commandInts).start, end: spanOf(stagingBytes).end };
    return [usedUp, slots(Math.max(end - STYLE_SLOTS, 0), first), slots(end, STYLE_SLOTS)];
  }

  mark(): void {
    this.markedStyle = this.shared.header[Header.nextStyle];
  }
}

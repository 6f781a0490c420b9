import type { Memento } from "../base/memento.ts";

const PAGE_BYTES = 32_768;
const PAGE_WORDS = PAGE_BYTES / 4;
/** The C library's own variables lie below this. */
const STATIC_WORDS = 65_536;
const BLANK_PAGE = new Int32Array(PAGE_WORDS);

function samePage(saved: Int32Array, live: Int32Array, start: number): boolean {
  for (let at = 0; at < PAGE_WORDS; at += 2) {
    if (((saved[at] ^ live[start + at]) | (saved[at + 1] ^ live[start + at + 1])) !== 0) return false;
  }
  return true;
}

/** The sandbox's whole memory, saved page by page so that snapshots share what has not changed. */
export class Heap {
  private readonly words: Int32Array;
  /** Where the C library keeps the top of the heap, which only rises. */
  private topIndex = -1;
  private lastPages: readonly Int32Array[] = [];

  constructor(memory: ArrayBuffer) {
    this.words = new Int32Array(memory);
  }

  /** The most that the cart has had in use so far. */
  get usedBytes(): number {
    const top = this.words[this.topIndex];
    return top > 0 && top <= this.words.byteLength ? top : this.words.byteLength;
  }

  /**
   * Has `allocate` copy a zeroed block into the sandbox, and returns its address. The library reveals neither that nor
   * the heap's top, so the block is found by a mark, and the top is the highest address that making it left behind.
   */
  locateBlock(bytes: number, allocate: (content: ArrayBuffer) => void): number {
    const mark = 0x534d4c54;
    const content = new Int32Array(bytes / 4).fill(mark, 0, 2);
    const before = this.words.slice(0, STATIC_WORDS);
    allocate(content.buffer);
    let top = 0;
    for (let at = 0; at < STATIC_WORDS; at++) {
      const word = this.words[at];
      if (word === before[at] || word <= top || word > this.words.byteLength) continue;
      top = word;
      this.topIndex = at;
    }
    // Searching down from the top leaves the megabytes of unused stack below the heap untouched.
    let start = this.words.lastIndexOf(mark, top / 4);
    while (start > 0 && this.words[start + 1] !== mark) start = this.words.lastIndexOf(mark, start - 1);
    if (start < 0 || start * 4 + bytes > top) throw new Error("This build of QuickJS has an unknown memory layout");
    this.words.fill(0, start, start + 2);
    return start * 4;
  }

  capture(): Memento {
    const { words } = this;
    const pages = Array.from({ length: Math.ceil(this.usedBytes / PAGE_BYTES) }, (_, index) => {
      const [earlier, start] = [this.lastPages[index] ?? BLANK_PAGE, index * PAGE_WORDS];
      return samePage(earlier, words, start) ? earlier : words.slice(start, start + PAGE_WORDS);
    });
    this.lastPages = pages;
    return {
      holds: pages,
      restore: (): void => {
        for (const [index, page] of pages.entries()) words.set(page, index * PAGE_WORDS);
        this.lastPages = pages;
      },
    };
  }
}

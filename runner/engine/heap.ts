import type { Memento } from "../base/memento.ts";
import { C_HEAP } from "./layout.ts";

const PAGE_BYTES = 32_768;
const PAGE_WORDS = PAGE_BYTES / 4;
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
  private lastPages: readonly Int32Array[] = [];

  constructor(memory: ArrayBuffer) {
    this.words = new Int32Array(memory);
  }

  /** Nothing at or above this address is in use. */
  get top(): number {
    return this.words[C_HEAP.topAddress / 4];
  }

  capture(): Memento {
    const { words } = this;
    const pages = Array.from({ length: Math.ceil(this.top / PAGE_BYTES) }, (_, index) => {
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

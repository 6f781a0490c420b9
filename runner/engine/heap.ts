import { MIB } from "../base/limits.ts";
import type { Memento } from "../base/memento.ts";
import { LASTING_WORKSPACE } from "./fast/workspace.ts";
import type { Instance } from "./instance.ts";
import { C_HEAP } from "./layout.ts";
import { PAGE_BYTES } from "./page-code.ts";

const BLANK_PAGE = new Uint8Array(PAGE_BYTES);
/** A page in the unused part of the C stack. Wasm compares far faster than JavaScript, but only in its own memory. */
const COMPARED = 3 * MIB;

/** The addresses from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Spares snapshots from looking at some of the memory. */
export interface QuietParts {
  /** What has not changed since `mark`, or does not matter. */
  sinceMark(): readonly Span[];
  /** Called after each capture and each restore. */
  mark(): void;
}

function isWithin(spans: readonly Span[], page: number): boolean {
  return spans.some(({ start, end }) => page >= start && page + PAGE_BYTES <= end);
}

function pageStarts(start: number, end: number): number[] {
  const first = Math.floor(start / PAGE_BYTES);
  return Array.from({ length: Math.ceil(end / PAGE_BYTES) - first }, (_, index) => (first + index) * PAGE_BYTES);
}

/** Nothing else of the C stack's 5 MiB matters between two visits. */
const BELOW_HEAP = [...pageStarts(0, C_HEAP.staticEnd), ...pageStarts(LASTING_WORKSPACE.start, LASTING_WORKSPACE.end)];

/** The sandbox's memory, saved page by page so that snapshots share what has not changed. */
export class Heap {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private lastPages: readonly Uint8Array[] = [];
  private topBeforeRestores = 0;

  constructor(private readonly instance: Pick<Instance, "memory" | "internals">) {
    this.bytes = new Uint8Array(instance.memory.buffer);
    this.view = new DataView(instance.memory.buffer);
  }

  /** Nothing at or above this address is in use. */
  get top(): number {
    return this.view.getUint32(C_HEAP.topAddress, true);
  }

  /** A restore may have lowered `top`. */
  get highestTop(): number {
    return Math.max(this.top, this.topBeforeRestores);
  }

  /** All that matters between two visits. */
  get spansInUse(): Span[] {
    return [{ start: 0, end: C_HEAP.staticEnd }, LASTING_WORKSPACE, { start: C_HEAP.start, end: this.top }];
  }

  capture(quietParts?: QuietParts): Memento {
    const { bytes } = this;
    const quiet = quietParts?.sinceMark() ?? [];
    const starts = [...BELOW_HEAP, ...pageStarts(C_HEAP.start, this.top)];
    const pages = starts.map((start, index) => {
      const earlier = this.lastPages[index] ?? BLANK_PAGE;
      const isSame = isWithin(quiet, start) || this.stillHolds(start, earlier);
      return isSame ? earlier : bytes.slice(start, start + PAGE_BYTES);
    });
    this.lastPages = pages;
    quietParts?.mark();
    return { holds: pages, restore: () => this.restore(starts, pages, quietParts) };
  }

  private restore(starts: readonly number[], pages: readonly Uint8Array[], quietParts: QuietParts | undefined): void {
    this.topBeforeRestores = this.highestTop;
    const quiet = quietParts?.sinceMark() ?? [];
    for (const [index, page] of pages.entries()) {
      const start = starts[index];
      if (page === this.lastPages[index] && isWithin(quiet, start)) continue;
      // Most blank pages have never been touched, and writing would make the system provide them.
      if (page !== BLANK_PAGE || !this.stillHolds(start, page)) this.bytes.set(page, start);
    }
    this.lastPages = pages;
    quietParts?.mark();
  }

  private stillHolds(start: number, page: Uint8Array): boolean {
    this.bytes.set(page, COMPARED);
    return this.instance.internals.samePages(start, COMPARED) === 1;
  }
}

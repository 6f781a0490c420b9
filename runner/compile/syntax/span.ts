/** Offsets in a cart's compiled code. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function inOrder(a: Span, b: Span): number {
  return a.start - b.start;
}

/** The text of `span` with a mark in place of each hole. The holes are in order and don't overlap. */
export function textWithout(code: string, span: Span, holes: readonly Span[], mark = "\0"): string {
  let text = "";
  let at = span.start;
  for (const hole of holes) {
    if (!contains(span, hole)) continue;
    text += code.slice(at, hole.start) + mark;
    at = hole.end;
  }
  return text + code.slice(at, span.end);
}

/** The items that lie in a span, of a list that is in order. */
export function within<Item extends Span>(items: readonly Item[], span: Span): Item[] {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle].start < span.start) low = middle + 1;
    else high = middle;
  }
  const found: Item[] = [];
  for (let at = low; at < items.length && items[at].start < span.end; at++)
    if (items[at].end <= span.end) found.push(items[at]);
  return found;
}

// The parser takes only events that keep to the standard. Sequencers write others, which players put up with.

const META = 0xff;
const END_OF_TRACK = 0x2f;
/** A kind of meta event that means nothing to anyone but its writer. */
const PRIVATE = 0x7f;
/** The lengths that the parser insists on, by the kind of meta event. */
const META_LENGTHS: Readonly<Record<number, number>> = { 0: 2, 32: 1, 33: 1, 81: 3, 84: 5, 88: 2, 89: 2 };
/** The messages that belong on a cable and not in a file, with their numbers of data bytes. */
const LIVE_LENGTHS: Readonly<Record<number, number>> = {
  241: 1,
  242: 2,
  243: 1,
  246: 0,
  248: 0,
  250: 0,
  251: 0,
  252: 0,
  254: 0,
};

/** A track's events up to its end mark, with long ones cut to size, and those that cannot be used made empty. */
export function mendEvents(events: Uint8Array): Uint8Array {
  const mended = new Uint8Array(events.length * 2 + 8);
  let [at, length, copiedTo, running] = [0, 0, 0, 0];
  function readNumber(): number {
    let value = 0;
    while (events[at] >= 0x80) value = (value + events[at++] - 0x80) * 0x80;
    return value + (events[at++] ?? 0);
  }
  /** Puts `bytes` in place of all from `from` up to where we are. */
  function replace(from: number, ...bytes: number[]): void {
    mended.set(events.subarray(copiedTo, from), length);
    mended.set(bytes, length + from - copiedTo);
    length += from - copiedTo + bytes.length;
    copiedTo = at;
  }
  while (at < events.length) {
    readNumber();
    const start = at;
    const status = events[at] >= 0x80 ? events[at++] : running;
    if (status < 0xf0) {
      running = status;
      at += status >> 5 === 6 ? 1 : 2;
    } else if (status in LIVE_LENGTHS) {
      at += LIVE_LENGTHS[status];
      replace(start, META, PRIVATE, 0);
    } else {
      const kind = status === META ? events[at++] : PRIVATE;
      const [stated, wanted] = [readNumber(), META_LENGTHS[kind]];
      const data = events.subarray(at, at + stated);
      at = kind === END_OF_TRACK ? events.length : at + stated;
      if (kind === END_OF_TRACK) replace(start, META, kind, 0);
      else if (data.length < wanted) replace(start, META, PRIVATE, 0);
      else if (stated > wanted) replace(start, META, kind, wanted, ...data.subarray(0, wanted));
    }
  }
  if (copiedTo < events.length) replace(events.length);
  return mended.subarray(0, length);
}

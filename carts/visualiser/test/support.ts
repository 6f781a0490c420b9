import { readFileSync } from "node:fs";
import { writeMidi } from "midi-file";
import { loadCart } from "smelt-console/test";
import { onTestFinished } from "vitest";

// The shelf's pack of this folder, which spares each of these many loads a run of the compiler.
const PACK = new URL("../../../dist/site/carts/visualiser.dtp", import.meta.url);

/** At the usual 120 beats a minute, a tick is a millisecond. */
export const TICKS_PER_BEAT = 500;

export function note(tick, length, noteNumber, channel = 0) {
  return [
    { tick, type: "noteOn", channel, noteNumber, velocity: 100 },
    { tick: tick + length, type: "noteOff", channel, noteNumber, velocity: 0 },
  ];
}

/** A MIDI file of tracks whose events each have a `tick`. */
export function midiOf(tracks, header = {}, writing = {}) {
  const relative = (events) =>
    events
      .flat()
      .toSorted((a, b) => a.tick - b.tick)
      .map((event, at, all) => ({ ...event, deltaTime: event.tick - (all[at - 1]?.tick ?? 0) }))
      .concat({ type: "endOfTrack", deltaTime: 0 });
  const whole = { format: tracks.length > 1 ? 1 : 0, ticksPerBeat: TICKS_PER_BEAT, ...header };
  return Uint8Array.from(writeMidi({ header: whole, tracks: tracks.map(relative) }, writing));
}

/** The visualiser at 320 x 240 and the fixed rate of a video, with a song's bytes or else its demo. */
export async function open(data, options = {}, more = {}) {
  const song = data ? { song: { name: "my_song.mid", data } } : {};
  const cart = await loadCart(readFileSync(PACK), {
    ...more,
    options: { wwidth: 320, wheight: 240, vsync: false, ...song, ...options },
  });
  onTestFinished(() => cart.dispose());
  return cart;
}

/** The box round all pixels of a colour, or undefined if there are none. */
export function boxOf(cart, colour) {
  const { width, data } = cart.screen();
  let box: { left: number; right: number; top: number; bottom: number } | undefined;
  for (let at = 0; at < data.length; at += 4) {
    if ((data[at] << 16) + (data[at + 1] << 8) + data[at + 2] !== (colour & 0xffffff)) continue;
    const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
    box = { left: Math.min(box?.left ?? x, x), right: Math.max(box?.right ?? x, x), top: box?.top ?? y, bottom: y };
  }
  return box;
}

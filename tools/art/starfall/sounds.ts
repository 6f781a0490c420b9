import { decay, delayed, hzOf, layer, swell, tone } from "../kit/index.ts";

function blast(seconds: number, hz: number): Float32Array {
  const gain = swell(decay(1, seconds / 5), 0.002, seconds * 0.7, seconds * 0.3);
  return layer(
    tone({ wave: "noise", seconds, gain, lowPass: decay(hz * 50, seconds / 7, hz * 2) }),
    tone({ wave: "sine", seconds, gain: decay(0.7, seconds / 8), hz: decay(hz * 2, seconds / 12, hz / 2) }),
  );
}

function chime(notes: string, gap: number): Float32Array {
  const bell = (note: string): Float32Array =>
    tone({ wave: "triangle", seconds: 0.5, hz: hzOf(note), gain: decay(1, 0.07) });
  return layer(...notes.split(" ").map((note, index) => delayed(index * gap, bell(note))));
}

function siren(): Float32Array {
  const wail = (hz: number): Float32Array =>
    tone({ wave: "saw", seconds: 0.8, hz: decay(hz * 0.7, 0.08, hz), gain: swell(1, 0.05, 0.5, 0.3), lowPass: 1500 });
  return layer(wail(hzOf("D4")), wail(hzOf("A4")));
}

export const EFFECTS: Record<string, () => Float32Array> = {
  shot: () => tone({ wave: "triangle", seconds: 0.07, hz: decay(1500, 0.014, 380), gain: decay(1, 0.018) }),
  hit: () => tone({ wave: "noise", seconds: 0.05, hz: 5000, gain: decay(1, 0.01), lowPass: 2200 }),
  volley: () => tone({ wave: "sine", seconds: 0.22, hz: decay(900, 0.03, 290), gain: decay(1, 0.04) }),
  graze: () =>
    tone({ wave: "noise", seconds: 0.07, gain: decay(1, 0.016), highPass: 4000, lowPass: 7000, resonance: 0.8 }),
  dust: () => tone({ wave: "sine", seconds: 0.1, hz: hzOf("A6"), gain: decay(1, 0.018) }),
  pop: () => blast(0.35, 130),
  boom: () => blast(1.5, 75),
  bomb: () =>
    layer(
      blast(2, 60),
      tone({
        wave: "noise",
        seconds: 1.6,
        gain: swell(0.3, 0.2, 0.4, 1.2),
        lowPass: (time) => 300 * 12 ** time,
        resonance: 0.75,
      }),
    ),
  miss: () =>
    layer(
      blast(0.9, 100),
      tone({ wave: "square", seconds: 0.7, hz: decay(1300, 0.11, 50), gain: decay(0.35, 0.16), lowPass: 3500 }),
    ),
  charge: () =>
    tone({
      wave: "saw",
      seconds: 1,
      hz: (time) => 147 * 4 ** time,
      gain: swell(1, 0.8, 0.8, 0.2),
      lowPass: 1800,
      resonance: 0.5,
    }),
  select: () => chime("A5 D6", 0.05),
  power: () => chime("D5 A5 D6", 0.045),
  reward: () => chime("D5 F5 A5 D6 F6 A6", 0.06),
  siren,
};

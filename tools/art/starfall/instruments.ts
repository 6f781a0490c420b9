import { decay, delayed, type Instrument, layer, swell, tone } from "../kit/index.ts";

export const kick: Instrument = () =>
  tone({ wave: "sine", seconds: 0.25, hz: decay(190, 0.016, 48), gain: swell(decay(1, 0.08), 0.001, 0.15, 0.1) });

export const snare: Instrument = () =>
  layer(
    tone({ wave: "noise", seconds: 0.25, gain: decay(0.8, 0.04), highPass: 900, lowPass: 8000 }),
    tone({ wave: "triangle", seconds: 0.15, hz: decay(280, 0.015, 175), gain: decay(0.6, 0.025) }),
  );

export const hat: Instrument = (_, held) =>
  tone({ wave: "noise", seconds: held * 1.2, gain: decay(1, held / 6), highPass: 7500 });

export const crash: Instrument = () =>
  tone({ wave: "noise", seconds: 1.3, gain: swell(decay(1, 0.3), 0.002, 0.8, 0.5), highPass: 4200, lowPass: 11000 });

export const riser: Instrument = (_, seconds) =>
  tone({
    wave: "noise",
    seconds,
    gain: (time) => (time / seconds) ** 2,
    lowPass: (time) => 400 * 20 ** (time / seconds),
    resonance: 0.6,
  });

export const bass: Instrument = (hz, seconds) => {
  const gain = swell(0.6, 0.003, seconds * 0.75, seconds * 0.25);
  return layer(
    tone({ wave: "saw", seconds, hz, gain, lowPass: decay(2200, 0.04, 380), resonance: 0.35 }),
    tone({ wave: "triangle", seconds, hz, gain: (time) => gain(time) * 0.4 }),
  );
};

export const pluck: Instrument = (hz) =>
  tone({ wave: "pulse", seconds: 0.3, hz, gain: decay(1, 0.05), lowPass: decay(6000, 0.04, 900), resonance: 0.25 });

export const bell: Instrument = (hz) =>
  layer(
    tone({ wave: "sine", seconds: 1.2, hz, gain: swell(decay(1, 0.25), 0.002, 0.8, 0.4) }),
    tone({ wave: "sine", seconds: 0.6, hz: hz * 3, gain: decay(0.25, 0.07) }),
  );

export const pad: Instrument = (hz, held) => {
  const gain = swell(0.4, 0.2, held - 0.05, 0.45);
  const voice = (detune: number, index: number): Float32Array =>
    delayed(index * 0.007, tone({ wave: "saw", seconds: held + 0.4, hz: hz * detune, gain, lowPass: 1500 }));
  return layer(...[0.996, 1, 1.005].map(voice));
};

export const lead: Instrument = (hz, held) => {
  const note = { seconds: held + 0.06, gain: swell(decay(0.6, 0.12, 0.42), 0.006, held - 0.02, 0.08) };
  const vibrato = (time: number): number => hz * (1 + 0.007 * Math.min(time * 3, 1) ** 2 * Math.sin(time * 36));
  return layer(
    tone({ ...note, wave: "square", hz: vibrato, lowPass: decay(6000, 0.15, 2800) }),
    tone({ ...note, wave: "saw", hz: (time) => vibrato(time) * 1.004, lowPass: 4200 }),
  );
};

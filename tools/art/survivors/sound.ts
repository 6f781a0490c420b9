// Everything is in E minor, so the effects are in tune with the music.
import { type Assets, decay, delayed, hzOf, layer, ogg, struck, swell, tone } from "../kit/index.ts";

const SHORT_BELL = { decay: 1200 };

function rumble(seconds: number, from: number, to: number): Float32Array {
  return tone({
    wave: "noise",
    seconds,
    gain: swell(decay(1, seconds / 5), 0.002, seconds * 0.6, seconds * 0.4),
    lowPass: decay(from, seconds / 8, to),
  });
}

function thump(seconds: number, hz: number): Float32Array {
  return tone({ wave: "sine", seconds, hz: decay(hz * 3, seconds / 10, hz), gain: decay(0.9, seconds / 6) });
}

export function sounds(): Assets {
  const effects: Record<string, Float32Array> = {
    shoot: layer(
      tone({
        wave: "noise",
        seconds: 0.16,
        gain: swell(decay(1, 0.04), 0.01, 0.1, 0.06),
        lowPass: decay(4500, 0.04, 500),
        resonance: 0.6,
      }),
      thump(0.1, 330),
    ),
    hit: layer(rumble(0.1, 5000, 900), thump(0.09, 160)),
    crush: layer(rumble(0.5, 3000, 150), thump(0.45, 55)),
    hurt: layer(
      tone({ wave: "square", seconds: 0.22, hz: decay(420, 0.05, 80), gain: decay(0.5, 0.06), lowPass: 2200 }),
      thump(0.2, 70),
    ),
    thunder: layer(rumble(0.12, 12000, 4000), delayed(0.03, rumble(1.1, 2500, 110))),
    gem: tone({ wave: "triangle", seconds: 0.14, hz: (time) => hzOf(time < 0.03 ? "B5" : "E6"), gain: decay(1, 0.03) }),
    heart: struck("bell", "E5 G#5 B5", 0.06, SHORT_BELL),
    bell: struck("chime", "E4", 0, { decay: 2400 }),
    lamp: layer(rumble(1.2, 5000, 300), thump(0.6, 48), struck("bell", "E4 B4 E5 G#5 B5 E6", 0.07, SHORT_BELL)),
    level: struck("bell", "E5 G5 B5 E6 G6 B6", 0.055, SHORT_BELL),
    tick: struck("harpsichord", "B5", 0, { decay: 260 }),
    choose: struck("harpsichord", "B4 E5 B5", 0.05, { decay: 450 }),
  };
  return Object.fromEntries(Object.entries(effects).map(([name, sound]) => [`sounds/${name}.ogg`, ogg(sound)]));
}

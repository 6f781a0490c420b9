// Everything is in G major, so the effects are in tune with the music.
import { type Assets, decay, delayed, layer, ogg, struck, swell, tone } from "../kit/index.ts";

const SHORT = { decay: 420 };

function bubble(hz: number, after: number): Float32Array {
  return delayed(
    after,
    tone({ wave: "sine", seconds: 0.12, hz: (time) => hz * (1 + time * 14), gain: decay(0.6, 0.025) }),
  );
}

export function sounds(): Assets {
  const snap = (after: number): Float32Array =>
    delayed(after, tone({ wave: "noise", seconds: 0.05, hz: 9000, gain: decay(1 - after * 5, 0.006), highPass: 1500 }));
  const effects = {
    dash: tone({
      wave: "noise",
      seconds: 0.35,
      gain: swell(decay(1, 0.1), 0.03, 0.2, 0.15),
      lowPass: decay(6500, 0.12, 1500),
      highPass: 900,
      resonance: 0.5,
    }),
    bump: layer(
      tone({ wave: "sine", seconds: 0.25, hz: decay(190, 0.016, 48), gain: decay(1, 0.06) }),
      tone({
        wave: "triangle",
        seconds: 0.25,
        hz: (time) => 200 + 500 * time + 30 * Math.sin(time * 130),
        gain: decay(0.7, 0.06),
      }),
    ),
    crack: layer(snap(0), snap(0.025), snap(0.07), snap(0.09)),
    plop: layer(bubble(210, 0), bubble(340, 0.07)),
    splash: layer(
      tone({
        wave: "noise",
        seconds: 0.8,
        gain: swell(decay(1, 0.14), 0.015, 0.5, 0.3),
        lowPass: decay(6000, 0.15, 900),
        highPass: 250,
      }),
      ...[120, 300, 420, 360, 520].map((hz, at) => bubble(hz, at * 0.11)),
    ),
    gulp: layer(bubble(160, 0), bubble(130, 0.11), delayed(0.2, struck("bell", "G5 D6", 0.08, SHORT))),
    tick: struck("bell", "D5", 0, SHORT),
    join: struck("bell", "G4 D5", 0.07, SHORT),
    go: struck("bell", "G5 B5 D6", 0.01, { decay: 900 }),
    point: struck("bell", "G4 B4 D5 G5 B5", 0.09, { decay: 900 }),
  };
  return Object.fromEntries(Object.entries(effects).map(([name, sound]) => [`sounds/${name}.ogg`, ogg(sound, 0.7)]));
}

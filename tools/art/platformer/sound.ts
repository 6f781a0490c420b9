import { type Assets, decay, delayed, layer, ogg, struck, tone } from "../kit/index.ts";

function blip(hz: number, seconds: number): Float32Array {
  return tone({ wave: "square", seconds, hz, gain: decay(1, seconds / 5), lowPass: 5000 });
}

export function sounds(): Assets {
  const thud = tone({ wave: "noise", seconds: 0.12, gain: decay(0.6, 0.02), lowPass: 1500 });
  const boing = (time: number): number => 180 + 900 * time + 60 * Math.sin(time * 110);
  return {
    "sound/jump.ogg": ogg(
      tone({ wave: "pulse", seconds: 0.15, hz: decay(260, 0.07, 720), gain: decay(1, 0.05), lowPass: 2600 }),
      0.4,
    ),
    "sound/coin.ogg": ogg(layer(blip(784, 0.07), delayed(0.055, blip(1047, 0.2))), 0.4),
    "sound/stomp.ogg": ogg(
      layer(thud, tone({ wave: "sine", seconds: 0.16, hz: decay(620, 0.03, 120), gain: decay(1, 0.05) })),
      0.6,
    ),
    "sound/spring.ogg": ogg(tone({ wave: "triangle", seconds: 0.35, hz: boing, gain: decay(1, 0.1) }), 0.6),
    "sound/hurt.ogg": ogg(
      layer(
        thud,
        tone({ wave: "square", seconds: 0.35, hz: decay(520, 0.12, 80), gain: decay(0.6, 0.1), lowPass: 1800 }),
      ),
      0.5,
    ),
    "sound/lantern.ogg": ogg(struck("marimba", "G5 C6 E6", 0.07, { decay: 600 }), 0.5),
  };
}

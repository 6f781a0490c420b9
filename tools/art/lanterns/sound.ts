import { type Assets, decay, layer, ogg, struck, swell, tone } from "../kit/index.ts";

export function sounds(): Assets {
  const scuff = tone({ wave: "noise", seconds: 0.1, gain: decay(1, 0.014), lowPass: 1100 });
  const slosh = tone({
    wave: "noise",
    seconds: 0.4,
    gain: swell(decay(1, 0.08), 0.04, 0.2, 0.2),
    lowPass: decay(900, 0.1, 3200),
    resonance: 0.6,
    highPass: 400,
  });
  return {
    "sound/chime.ogg": ogg(struck("bell", "D5", 0, { decay: 3000 }), 0.6),
    "sound/step.ogg": ogg(layer(scuff, tone({ wave: "sine", seconds: 0.1, hz: 90, gain: decay(0.3, 0.02) })), 0.5),
    "sound/splash.ogg": ogg(slosh, 0.4),
  };
}

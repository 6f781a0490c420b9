import {
  type Assets,
  decay,
  hzOf,
  type Instrument,
  layer,
  ogg,
  seamlessLoop,
  sequence,
  swell,
  tone,
} from "../kit/index.ts";

const BPM = 66;

const bell: Instrument = (hz) =>
  layer(
    ...[1, 2, 3.01, 4.2].map((partial) =>
      tone({ wave: "sine", seconds: 3, hz: hz * partial, gain: decay(1 / partial ** 2, 0.4 / partial) }),
    ),
  );
const choir: Instrument = (hz, seconds) =>
  layer(
    ...[0.997, 1.003].map((detune) =>
      tone({
        wave: "triangle",
        seconds: seconds + 1.5,
        hz: hz * detune,
        gain: swell(1, 1.5, seconds, 1.5),
        lowPass: 900,
      }),
    ),
  );

export function sounds(): Assets {
  const evening = [
    { instrument: choir, notes: "D3+A3+F#4 B2+F#3+D4 G2+D3+B3 A2+E3+B3", stepsPerBeat: 1 / 6, gain: 0.2 },
    {
      instrument: bell,
      notes: "A4 . F#5 . E5 . | . D5 . B4 . . | B4 . D5 . A5 . | . E5 . . . .",
      stepsPerBeat: 1,
      gain: 0.3,
      echo: 0.45,
    },
  ];
  const peal = [{ instrument: bell, notes: ". . D5 E5 F#5 A5 B5 A5 D6 . F#6 . D5+A5+D6 . . .", echo: 0.4 }];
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
    "sound/music.ogg": ogg(seamlessLoop(BPM, { beats: 24, parts: evening }), 0.7, 0),
    "sound/chime.ogg": ogg(bell(hzOf("D5"), 0), 0.6),
    "sound/festival.ogg": ogg(sequence(BPM * 1.5, { beats: 4, parts: peal }), 0.6),
    "sound/step.ogg": ogg(layer(scuff, tone({ wave: "sine", seconds: 0.1, hz: 90, gain: decay(0.3, 0.02) })), 0.5),
    "sound/splash.ogg": ogg(slosh, 0.4),
  };
}

import {
  type Assets,
  decay,
  delayed,
  type Instrument,
  layer,
  ogg,
  type Section,
  type Stereo,
  seamlessLoop,
  sequence,
  swell,
  tone,
} from "../kit/index.ts";

const BPM = 126;

const marimba: Instrument = (hz) =>
  layer(
    tone({ wave: "sine", seconds: 0.6, hz, gain: decay(1, 0.09) }),
    tone({ wave: "sine", seconds: 0.2, hz: hz * 4, gain: decay(0.25, 0.025) }),
  );
const whistle: Instrument = (hz, seconds) =>
  tone({
    wave: "pulse",
    seconds: seconds + 0.06,
    hz: (time) => hz * (1 + 0.006 * Math.min(time * 4, 1) * Math.sin(time * 36)),
    gain: swell(decay(1, 0.15, 0.45), 0.008, seconds * 0.8, 0.08),
    lowPass: 2400,
  });
const bass: Instrument = (hz, seconds) => tone({ wave: "triangle", seconds, hz, gain: decay(1, 0.2) });
const shaker: Instrument = () => tone({ wave: "noise", seconds: 0.08, gain: decay(1, 0.014), highPass: 6000 });

/** Eight bars of a tune, over a chord for each. */
function verse(tune: string, chords: readonly (readonly [root: string, fifth: string, chord: string])[]): Section {
  const each = (bar: (root: string, fifth: string, chord: string) => string): string =>
    chords.map((chord) => bar(...chord)).join(" ");
  const parts = [
    { instrument: whistle, notes: tune, gain: 0.3, echo: 0.2 },
    {
      instrument: marimba,
      notes: each((_, __, chord) => `. ${chord} . ${chord} . ${chord} . ${chord}`),
      gain: 0.15,
      pan: -0.4,
    },
    { instrument: bass, notes: each((root, fifth) => `${root} . ${fifth} . ${root} . ${fifth} .`), gain: 0.6 },
    { instrument: shaker, notes: ". x . x . x x x", gain: 0.12, pan: 0.5 },
  ];
  return { beats: 32, parts: parts.map((part) => ({ ...part, stepsPerBeat: 2 })) };
}

function music(): Stereo {
  const [C, F, G] = [
    ["C3", "G2", "E4+G4"],
    ["F2", "C3", "F4+A4"],
    ["G2", "D3", "D4+G4"],
  ] as const;
  const [Am, Dm, Em] = [
    ["A2", "E3", "E4+A4"],
    ["D3", "A2", "D4+F4"],
    ["E3", "B2", "E4+G4"],
  ] as const;
  const verses = [
    verse(
      `E5 . G5 E5 C5 - D5 E5 | C5 . A4 - . . A4 B4 | C5 . F5 E5 F5 - A5 F5 | G5 - D5 - . . C5 D5
       E5 . G5 E5 C6 - B5 G5 | A5 . E5 - . . E5 G5 | F5 E5 D5 . B4 C5 D5 . | C5 - - . . . . .`,
      [C, Am, F, G, C, Am, G, C],
    ),
    verse(
      `A5 - - G5 F5 . C5 . | G5 - - F5 E5 . B4 . | F5 . D5 E5 F5 . A5 . | G5 - E5 - . . C5 E5
       A5 - - B5 C6 . A5 . | G5 - - E5 C5 . E5 . | D5 E5 F5 . A5 . F5 . | D5 - - . G4 A4 B4 D5`,
      [F, Em, Dm, C, F, Am, Dm, G],
    ),
  ];
  return seamlessLoop(BPM, ...verses);
}

function blip(hz: number, seconds: number): Float32Array {
  return tone({ wave: "square", seconds, hz, gain: decay(1, seconds / 5), lowPass: 5000 });
}

export function sounds(): Assets {
  const thud = tone({ wave: "noise", seconds: 0.12, gain: decay(0.6, 0.02), lowPass: 1500 });
  const boing = (time: number): number => 180 + 900 * time + 60 * Math.sin(time * 110);
  const fanfare = [
    { instrument: whistle, notes: "G4 C5 E5 G5 - E5 G5 - C6 - - - - - . .", echo: 0.3 },
    { instrument: marimba, notes: "C4+E4 . . E4+G4 . . F4+B4 . E4+G4+C5 . . . . . . .", gain: 0.5 },
  ];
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
    "sound/lantern.ogg": ogg(layer(...[784, 1047, 1319].map((hz, step) => delayed(step * 0.07, marimba(hz, 0)))), 0.5),
    "sound/home.ogg": ogg(sequence(BPM, { beats: 4, parts: fanfare }), 0.6),
    "sound/music.ogg": ogg(music(), 0.8, 0),
  };
}

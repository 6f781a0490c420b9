import { DRUM_CHANNEL, type Part } from "./song.ts";

/** General MIDI's programs, a family of eight to a line. */
const NAMES =
  `Grand piano, Bright piano, Electric grand, Honky-tonk, Electric piano 1, Electric piano 2, Harpsichord, Clavinet,
Celesta, Glockenspiel, Music box, Vibraphone, Marimba, Xylophone, Tubular bells, Dulcimer,
Drawbar organ, Percussive organ, Rock organ, Church organ, Reed organ, Accordion, Harmonica, Bandoneon,
Nylon guitar, Steel guitar, Jazz guitar, Clean guitar, Muted guitar, Overdriven guitar, Distorted guitar, Guitar harmonics,
Acoustic bass, Fingered bass, Picked bass, Fretless bass, Slap bass 1, Slap bass 2, Synth bass 1, Synth bass 2,
Violin, Viola, Cello, Double bass, Tremolo strings, Pizzicato, Harp, Timpani,
Strings, Slow strings, Synth strings 1, Synth strings 2, Choir, Voices, Synth voice, Orchestra hit,
Trumpet, Trombone, Tuba, Muted trumpet, French horn, Brass section, Synth brass 1, Synth brass 2,
Soprano sax, Alto sax, Tenor sax, Baritone sax, Oboe, English horn, Bassoon, Clarinet,
Piccolo, Flute, Recorder, Pan flute, Blown bottle, Shakuhachi, Whistle, Ocarina,
Square lead, Saw lead, Calliope, Chiff lead, Charang, Voice lead, Fifths lead, Bass and lead,
New age pad, Warm pad, Polysynth, Choir pad, Bowed pad, Metallic pad, Halo pad, Sweep pad,
Rain, Soundtrack, Crystal, Atmosphere, Brightness, Goblins, Echoes, Sci-fi,
Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai,
Tinkle bell, Agogo, Steel drums, Woodblock, Taiko, Melodic tom, Synth drum, Reverse cymbal,
Fret noise, Breath noise, Seashore, Bird tweet, Telephone, Helicopter, Applause, Gunshot`.split(/,\s/);

/** Until a part starts, it goes by the instrument that it will start with. */
export function instrumentName({ channel, controls, starts }: Part, time: number): string {
  return channel === DRUM_CHANNEL ? "Drums" : NAMES[controls.program.at(Math.max(time, starts[0]))];
}

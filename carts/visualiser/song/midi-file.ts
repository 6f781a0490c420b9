// The editor imports MIDI files with this too, so nothing in this folder imports "smelt".

import { type MidiEvent, parseMidi } from "midi-file";
import { mendEvents } from "./mend-track.ts";
import type { Song } from "./song.ts";
import { type DecodeText, SongBuilder } from "./song-builder.ts";

interface MidiFile {
  readonly name: string;
  readonly data: Uint8Array;
}

/** Reading more would take longer than a cart's start-up may. */
const MAX_MEGABYTES = 4;
const CHUNK_HEADER_BYTES = 8;
const LETTER_M = 0x4d;
/** A RIFF or MacBinary wrapper comes before the header. */
const MAX_WRAPPER_BYTES = 256;

function idAt(data: Uint8Array, at: number): string {
  return String.fromCharCode(...data.subarray(at, at + 4));
}

function statedLength(data: Uint8Array, chunkAt: number): number {
  return CHUNK_HEADER_BYTES + new DataView(data.buffer, data.byteOffset, data.length).getUint32(chunkAt + 4);
}

function nextTrack(data: Uint8Array, from: number): number {
  let at = data.indexOf(LETTER_M, from);
  while (at >= 0 && idAt(data, at) !== "MTrk") at = data.indexOf(LETTER_M, at + 1);
  return at;
}

/** The file's chunks from its header on, each with its own header. The last may be cut short. */
function chunksOf(data: Uint8Array): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  let at = data.subarray(0, MAX_WRAPPER_BYTES).findIndex((_, start) => idAt(data, start) === "MThd");
  while (at >= 0 && at + CHUNK_HEADER_BYTES <= data.length) {
    const end = at + statedLength(data, at);
    // A length may be a little off, and padding or another kind of chunk may follow.
    const next = idAt(data, end) === "MTrk" ? end : nextTrack(data, at + CHUNK_HEADER_BYTES);
    // A track has its own end mark, after which nothing counts.
    chunks.push(data.subarray(at, chunks.length === 0 ? end : next < 0 ? data.length : next));
    at = next;
  }
  return chunks;
}

/** The parser takes whole files only, so each track goes in as a file of its own. */
function parseEvents(header: Uint8Array, events: Uint8Array): MidiEvent[] {
  const file = new Uint8Array(header.length + CHUNK_HEADER_BYTES + events.length);
  file.set(header);
  file.set(
    Array.from("MTrk", (letter) => letter.charCodeAt(0)),
    header.length,
  );
  new DataView(file.buffer).setUint32(header.length + 4, events.length);
  file.set(events, header.length + CHUNK_HEADER_BYTES);
  return parseMidi(file).tracks[0] ?? [];
}

/** Mending takes time, so it is only for a track that needs it. */
function eventsOf(header: Uint8Array, track: Uint8Array): MidiEvent[] {
  const events = track.subarray(CHUNK_HEADER_BYTES);
  try {
    return parseEvents(header, events);
  } catch {
    return parseEvents(header, mendEvents(events));
  }
}

function build({ name, data }: MidiFile, decode?: DecodeText): Song {
  const [header, ...tracks] = chunksOf(data);
  if (!header) throw new Error("this is not a MIDI file");
  if (data.length > MAX_MEGABYTES * 2 ** 20) throw new Error(`a MIDI file may have ${MAX_MEGABYTES} MiB at most`);
  if (tracks.length === 0) throw new Error("this MIDI file has no tracks");
  const stated = parseMidi(header).header;
  const last = tracks[tracks.length - 1];
  const isCut = tracks.length < stated.numTracks || last.length < statedLength(last, 0);
  const builder = new SongBuilder(stated, decode);
  for (const track of tracks) builder.addTrack(eventsOf(header, track));
  const song = builder.build(name.replace(/\.\w+$/, "").replaceAll("_", " "));
  return isCut ? { ...song, title: `${song.title} (cut short)`, isCut } : song;
}

/** Throws an error that names the file and the cause. */
export function readSong(file: MidiFile, decode?: DecodeText): Song {
  try {
    return build(file, decode);
  } catch (error) {
    // The parser throws plain text.
    throw new Error(`${file.name}: ${error instanceof Error ? error.message : `this MIDI file is damaged: ${error}`}`);
  }
}

import { parseMidi } from "midi-file";
import type { smOptionFile } from "smelt";
import type { Song } from "./song.ts";
import { SongBuilder } from "./song-builder.ts";

/** Reading more would take longer than a cart's start-up may. */
const MAX_MEGABYTES = 4;
const CHUNK_HEADER_BYTES = 8;
/** A RIFF or MacBinary wrapper comes before the header. */
const MAX_WRAPPER_BYTES = 256;

function idAt(data: Uint8Array, at: number): string {
  return String.fromCharCode(...data.subarray(at, at + 4));
}

function statedLength(data: Uint8Array, chunkAt: number): number {
  return CHUNK_HEADER_BYTES + new DataView(data.buffer, data.byteOffset, data.length).getUint32(chunkAt + 4);
}

/** The file's chunks from its header on, each with its own header. The last may be cut short. */
function chunksOf(data: Uint8Array): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  let at = data.subarray(0, MAX_WRAPPER_BYTES).findIndex((_, start) => idAt(data, start) === "MThd");
  while (at >= 0 && at + CHUNK_HEADER_BYTES <= data.length) {
    const end = at + statedLength(data, at);
    chunks.push(data.subarray(at, end));
    at = end;
  }
  return chunks;
}

function build({ name, data }: smOptionFile): Song {
  const [header, ...others] = chunksOf(data);
  if (!header) throw new Error("this is not a MIDI file");
  if (data.length > MAX_MEGABYTES * 2 ** 20) throw new Error(`a MIDI file may have ${MAX_MEGABYTES} MiB at most`);
  const tracks = others.filter((chunk) => idAt(chunk, 0) === "MTrk");
  if (tracks.length === 0) throw new Error("this MIDI file has no tracks");
  const stated = parseMidi(header).header;
  const isCut = tracks.length < stated.numTracks || tracks.some((track) => track.length < statedLength(track, 0));
  if (isCut) console.warn(`warning: ${name} is cut short, so some of the song is missing`);
  const builder = new SongBuilder(stated);
  // The parser takes whole files only, so each track goes in as a file of its own.
  for (const track of tracks) {
    const file = new Uint8Array(header.length + track.length);
    file.set(header);
    file.set(track, header.length);
    // The parser refuses a sequence number with no number, so that becomes an empty text.
    if (idAt(track, CHUNK_HEADER_BYTES) === "\0\xff\0\0") file[header.length + CHUNK_HEADER_BYTES + 2] = 1;
    builder.addTrack(parseMidi(file).tracks[0] ?? []);
  }
  const song = builder.build(name.replace(/\.\w+$/, "").replaceAll("_", " "));
  return isCut ? { ...song, title: `${song.title} (cut short)` } : song;
}

/** Throws an error that names the file and the cause. */
export function readSong(file: smOptionFile): Song {
  try {
    return build(file);
  } catch (error) {
    // The parser throws plain text.
    throw new Error(`${file.name}: ${error instanceof Error ? error.message : `this MIDI file is damaged: ${error}`}`);
  }
}

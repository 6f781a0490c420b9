import type { Song } from "../../../runner/formats/song/song.ts";
import { soundOfSong } from "../../../runner/formats/song/song-sound.ts";
import { encodeLoopingWav, encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import { download } from "../../../runner/web/download.ts";
import { baseName, withoutExtension } from "../../project/file-names.ts";
import { decodeSound } from "../sound/decode.ts";

/** Downloads the samples that a cart would play: once through to the end, or with the loop marked. */
export async function exportWav(song: Song, name: string, loops: boolean): Promise<void> {
  const sound = soundOfSong(loops ? song : { ...song, loopStart: undefined }, new Uint8Array(), name);
  const buffer = await decodeSound(sound, new AbortController().signal);
  const audio = { sampleRate: sound.rate, left: buffer.getChannelData(0), right: buffer.getChannelData(1) };
  const wav = sound.loop ? encodeLoopingWav(audio, sound.loop) : encodeWav(audio);
  download(`${withoutExtension(baseName(name))}.wav`, wav, "audio/wav");
}

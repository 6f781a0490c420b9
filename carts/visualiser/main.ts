import {
  declareDuration,
  INPUT_KEYDOWN,
  readTextFromMemory,
  SMINP_SHIFT,
  SMK_DOWN,
  SMK_LEFT,
  SMK_RIGHT,
  SMK_UP,
} from "smelt";
import { options } from "./options.ts";
import { Playhead } from "./playhead.ts";
import { demoSong } from "./song/demo.ts";
import { readSong } from "./song/midi-file.ts";
import { Synthesiser } from "./sound/synthesiser.ts";
import { sm } from "./system.ts";
import { Camera } from "./view/camera.ts";
import { Scene } from "./view/scene.ts";

const SEEK_DIRECTIONS: Readonly<Record<number, number>> = {
  [SMK_LEFT]: -1,
  [SMK_DOWN]: -1,
  [SMK_RIGHT]: 1,
  [SMK_UP]: 1,
};

const song = options.song ? readSong(options.song, (name) => readTextFromMemory(name, "guess")) : demoSong();
if (song.isCut) console.warn(`warning: ${options.song?.name} is cut short, so some of the song is missing`);
const playhead = new Playhead(song, options.minnotelen / 1000);
const synthesiser = new Synthesiser(song);
const camera = new Camera();
const scene = new Scene(playhead, camera);

/** For tests, and the editor's panel of exports. */
export const state = { time: 0, duration: song.duration, camera: camera.pose, caption: scene.caption };

function followSeekKeys(): void {
  for (let event = sm.smGetInpEvent(); event; event = sm.smGetInpEvent()) {
    const direction = event.type === INPUT_KEYDOWN && SEEK_DIRECTIONS[event.sccode];
    if (!direction) continue;
    playhead.seek(playhead.time + direction * song.duration * (event.flag & SMINP_SHIFT ? 0.05 : 0.01));
    synthesiser.seek(playhead.time);
  }
}

let isFirstFrame = true;

sm.smWinTitle(song.title);
declareDuration(song.duration);
sm.smUpdateFunc(() => {
  const delta = sm.smGetDelta();
  playhead.advance(isFirstFrame ? 0 : delta);
  isFirstFrame = false;
  followSeekKeys();
  camera.update(delta);
  // What is played now is heard from the end of this frame on.
  synthesiser.play(playhead.time + delta, delta);
  scene.draw(delta);
  state.time = playhead.time;
  return playhead.endsWithin(delta);
});
await sm.smMainLoop();
sm.smChannelStopAll();

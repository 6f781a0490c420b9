import { execFileSync } from "node:child_process";
import { encodeWav } from "../../runner/formats/sound/wav-encode.ts";
import { packOf } from "./pages/player.ts";
import { runNode, SMELT } from "./processes.ts";

const beep = Float32Array.from({ length: 44_100 }, (_, at) => Math.sin(at / 10) / 2);

/**
 * A cart that is red above and blue below, with its frame's number as the green of its bottom left corner. It beeps
 * from its 10th frame. Its options set its size and rate, and the frames at which it ends or fails.
 */
export function packFlagCart() {
  const main = `import * as S from "smelt"; const sm = S.smGetInterface(3);
const number = (value) => ({ type: "number", default: value });
const { width, height, rate, end, fail, seconds, later } = S.declareOptions({
  width: number(64), height: number(48), rate: number(30), end: number(0), fail: number(0), seconds: number(0), later: number(0),
});
sm.smVidMode(width, height, true); sm.smInit(); sm.smSetFPS(rate);
if (seconds) S.declareDuration(seconds);
const block = new S.smEntity2D(0, 0, 0, 1, 1);
const fill = (colour, y, w, h) => { block.setColor(colour); block.render(0, y, 0, w, h); };
const beep = sm.smSFXLoad("beep.wav");
let frame = 0;
sm.smUpdateFunc(() => {
  if (++frame === fail) throw new Error("broken");
  if (frame === 10) sm.smSFXPlay(beep);
  if (frame === 2 && later) sm.smSetFPS(later);
  sm.smRenderBegin2D(); sm.smClrscr(0xffff0000);
  fill(0xff0000ff, height / 2, width, height / 2);
  fill(0xff000000 + (frame % 256) * 256 + Math.floor(Math.random() * 256), height - 1, 1, 1);
  sm.smRenderEnd();
  return frame === end;
});
await sm.smMainLoop();`;
  return packOf({ "main.ts": main, "beep.wav": encodeWav({ sampleRate: 44_100, left: beep, right: beep }) });
}

export function render(folder, ...args) {
  return runNode(folder, [SMELT, "render", ...args]);
}

/** What ffprobe finds in a file, as { video, audio }. */
export function probe(path) {
  const json = execFileSync("ffprobe", ["-v", "error", "-count_frames", "-show_streams", "-of", "json", path]);
  return Object.fromEntries(JSON.parse(json).streams.map((stream) => [stream.codec_type, stream]));
}

/** A file's contents in one of ffmpeg's raw formats. */
export function decode(path, ...format) {
  return execFileSync("ffmpeg", ["-v", "error", "-i", path, ...format, "-"], { maxBuffer: 2 ** 28 });
}

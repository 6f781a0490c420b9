import { ConsoleError } from "../../base/errors.ts";
import type { ScreenSize } from "../types.ts";
import type { Encoder } from "./encoder.ts";
import { FixedCanvas, recordingSize, type SizeRange } from "./fixed-canvas.ts";

/** Small screens are enlarged, as video halves the resolution of colour. */
const SIZES: SizeRange = { enlargeTo: 960, shrinkTo: 1920 };
const BITS_PER_SECOND = 6_000_000;
/** VP8 leaves most of the processor to the game. Safari may only have MP4. */
const FORMATS = [
  { extension: ".webm", silent: "video/webm;codecs=vp8", withSound: "video/webm;codecs=vp8,opus" },
  { extension: ".mp4", silent: "video/mp4", withSound: "video/mp4" },
];

const even = (length: number): number => length + (length % 2);

/** Records with the browser's own encoders. The bit rate and the time limit bound its memory. */
export class VideoEncoder implements Encoder {
  readonly label = "Video";
  readonly limitMs = 5 * 60_000;
  readonly extension: string;
  private readonly target: FixedCanvas;
  private readonly recorder: MediaRecorder;
  private readonly file: Promise<Blob>;

  constructor(screen: ScreenSize, sound: MediaStream | undefined) {
    const kind = sound ? "withSound" : "silent";
    const format = FORMATS.find((one) => globalThis.MediaRecorder?.isTypeSupported(one[kind]));
    if (!format) throw new ConsoleError("This browser cannot record video");
    this.extension = format.extension;
    const { width, height } = recordingSize(screen, SIZES);
    const canvas = Object.assign(document.createElement("canvas"), { width: even(width), height: even(height) });
    this.target = new FixedCanvas(canvas.getContext("2d", { alpha: false }));
    const tracks = [...canvas.captureStream().getTracks(), ...(sound?.getTracks() ?? [])];
    const options = { mimeType: format[kind], videoBitsPerSecond: BITS_PER_SECOND };
    this.recorder = new MediaRecorder(new MediaStream(tracks), options);
    this.file = new Promise((resolve) => {
      this.recorder.addEventListener("dataavailable", ({ data }) => resolve(data));
    });
    // In one piece: only then does Chromium write the length and the index that players need for seeking.
    this.recorder.start();
  }

  /** A recorder that fails stops by itself, and still hands over what it has. */
  get isFull(): boolean {
    return this.recorder.state === "inactive";
  }

  addFrame(picture: ImageBitmap, screen: ScreenSize): void {
    this.target.draw(picture, screen);
    picture.close();
  }

  setPaused(isPaused: boolean): void {
    if (this.isFull) return;
    if (isPaused) this.recorder.pause();
    else this.recorder.resume();
  }

  finish(): Promise<Blob> {
    this.recorder.stop();
    for (const track of this.recorder.stream.getTracks()) track.stop();
    return this.file;
  }
}

// Plays the console's synthesiser on the page, a little ahead of the ear, so that an edit is heard at once.

import { type Channel, type Note, patternTicks, type Song, tickSeconds } from "../../../runner/formats/song/song.ts";
import { framesIn, SAMPLE_RATE } from "../../../runner/formats/song/synth/maths.ts";
import { Mixer } from "../../../runner/formats/song/synth/mixer.ts";
import { extentOf, type Place, Sequencer } from "../../../runner/formats/song/synth/sequencer.ts";
import type { Samples } from "../../../runner/formats/sound/sound.ts";
import { claimAudioSession } from "../../../runner/player/index.ts";

const BLOCK_FRAMES = 2048;
/** All in seconds. The page may stall for nearly `AHEAD` without a gap in the sound. */
const [AHEAD, LEAD_IN, FADE] = [0.3, 0.03, 0.02];
const FILL_MS = 25;
/** A note that is tried out rings on for this long, and fades all the while. */
const TRIAL_TAIL_SECONDS = 0.9;

let context: AudioContext | undefined;

function openAudio(): AudioContext {
  claimAudioSession(true);
  context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
  // It is refused when there is no audio device, and the tool then stays silent.
  context.resume().catch(() => {});
  return context;
}

/** Where blocks are played, and can all be faded out together. */
class Outlet {
  readonly audio = openAudio();
  private readonly node = new GainNode(this.audio);

  play(samples: Samples, time: number): void {
    const buffer = new AudioBuffer({ numberOfChannels: 2, length: samples[0].length, sampleRate: SAMPLE_RATE });
    for (const [side, block] of samples.entries()) buffer.copyToChannel(block, side);
    const source = new AudioBufferSourceNode(this.audio, { buffer });
    source.connect(this.node).connect(this.audio.destination);
    source.start(time);
  }

  fadeOut(): void {
    this.node.gain.setTargetAtTime(0, this.audio.currentTime, FADE / 3);
  }
}

/** Sounds some notes together, for `seconds`. Returns a function that cuts them short. */
export function tryNotes(channel: Channel, notes: readonly Note[], seconds: number, tempo: number): () => void {
  const mixer = new Mixer();
  for (const note of notes) mixer.start(channel, note, framesIn(seconds));
  const tail = framesIn(TRIAL_TAIL_SECONDS);
  const samples = mixer.mix(framesIn(seconds) + tail, tempo);
  for (const side of samples) for (let left = 1; left < tail; left++) side[side.length - left] *= left / tail;
  const outlet = new Outlet();
  outlet.play(samples, 0);
  return () => outlet.fadeOut();
}

/** A song that plays from when it is made until `stop`. */
export class SongStream {
  private readonly outlet = new Outlet();
  private readonly sequencer: Sequencer;
  private readonly timer = setInterval(() => this.fill(), FILL_MS);
  /** The blocks that are being heard or are yet to be. */
  private readonly blocks: { readonly time: number; readonly place: Place }[] = [];
  /** Of the audio clock, at which the next block starts. */
  private frame = 0;
  private framesPastEnd = 0;

  constructor(
    private song: Song,
    place: Place,
    private readonly ended: () => void,
  ) {
    this.sequencer = new Sequencer(song, place);
    this.fill();
  }

  /** What is being heard. Undefined while a song that has ended dies away. */
  get place(): Place | undefined {
    const { song, blocks, now } = this;
    const { time, place } = blocks.findLast((block) => block.time <= now) ?? blocks[0];
    const pattern = song.patterns[song.order[place.entry]];
    if (!pattern) return undefined;
    const tick = place.tick + Math.max(now - time, 0) / tickSeconds(song, pattern);
    return { entry: place.entry, tick: Math.min(tick, patternTicks(song, pattern)) };
  }

  follow(song: Song): void {
    this.song = song;
    this.sequencer.follow(song, this.sequencer.place);
  }

  stop(): void {
    clearInterval(this.timer);
    this.outlet.fadeOut();
  }

  private get now(): number {
    const { currentTime, outputLatency = 0 } = this.outlet.audio;
    return currentTime - outputLatency;
  }

  private fill(): void {
    const { currentTime } = this.outlet.audio;
    if (this.frame <= framesIn(currentTime)) this.frame = framesIn(currentTime + LEAD_IN);
    while (this.blocks.length > 1 && this.blocks[1].time <= this.now) this.blocks.shift();
    for (; this.frame < framesIn(currentTime + AHEAD); this.frame += BLOCK_FRAMES) {
      const block = { time: this.frame / SAMPLE_RATE, place: this.sequencer.place };
      this.blocks.push(block);
      this.outlet.play(this.sequencer.play(BLOCK_FRAMES), block.time);
      this.framesPastEnd = block.place.entry < this.song.order.length ? 0 : this.framesPastEnd + BLOCK_FRAMES;
    }
    if (this.framesPastEnd > 0 && this.framesPastEnd > extentOf(this.song).ring + framesIn(AHEAD)) this.ended();
  }
}

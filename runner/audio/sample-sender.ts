import { FileError, messageOf } from "../base/errors.ts";
import type { Samples, Sound } from "../formats/sound/sound.ts";
import type { PostAudio, SoundReference } from "./messages.ts";

export interface RemoteOptions {
  readonly post: PostAudio;
  /** Fetches and compiles firmware/vorbis.wasm. Called once, and only for a cart that loads an Ogg file. */
  loadVorbis(): Promise<WebAssembly.Module>;
  warn(text: string): void;
}

interface Job {
  readonly sound: Sound;
  readonly reference: SoundReference;
  blocks?: Iterator<Samples>;
  sent: number;
}

/** How long decoding may keep the cart's next frame waiting. */
const SLICE_MS = 4;
/** Of all senders, as a replay and the game that it can be undone to share a speaker. */
let lastId = 0;

/** Decodes a cart's sounds a little at a time between its frames, and posts the samples. */
export class SampleSender {
  /** By file, so that loading one twice decodes it once. */
  private readonly references = new Map<Uint8Array, SoundReference>();
  private readonly jobs = new Map<Uint8Array, Job>();
  private urgent: readonly Sound[] = [];
  private vorbis: WebAssembly.Module | undefined;
  private hasAskedForVorbis = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly options: RemoteOptions) {}

  /** Queues the sound if it is new. */
  referenceTo(sound: Sound): SoundReference {
    const known = this.references.get(sound.bytes);
    if (known) return known;
    const reference = { id: ++lastId, rate: sound.rate, length: sound.length };
    this.references.set(sound.bytes, reference);
    this.jobs.set(sound.bytes, { sound, reference, sent: 0 });
    if (sound.isVorbis && !this.hasAskedForVorbis) void this.fetchVorbis();
    return reference;
  }

  keepOnly(sounds: readonly Sound[]): void {
    const files = new Set(sounds.flatMap((sound) => [sound.bytes, sound.unlooped?.bytes]));
    for (const [bytes, { id }] of this.references) {
      if (files.has(bytes)) continue;
      this.references.delete(bytes);
      this.jobs.delete(bytes);
      this.options.post({ kind: "forget", id }, []);
    }
    for (const sound of sounds) this.referenceTo(sound);
  }

  /** Sends a slice of what is queued, `urgent` sounds first, and comes back later for the rest. */
  work(urgent = this.urgent): void {
    this.urgent = urgent;
    clearTimeout(this.timer);
    const deadline = performance.now() + SLICE_MS;
    for (let job = this.nextJob(); job; job = this.nextJob()) {
      this.advance(job);
      if (performance.now() < deadline) continue;
      this.timer = setTimeout(() => this.work());
      return;
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.urgent = [];
    this.keepOnly([]);
  }

  private async fetchVorbis(): Promise<void> {
    this.hasAskedForVorbis = true;
    try {
      this.vorbis = await this.options.loadVorbis();
    } catch (error) {
      this.options.warn(`Ogg sounds stay silent, as their decoder could not be loaded: ${messageOf(error)}`);
    }
    this.work();
  }

  private nextJob(): Job | undefined {
    const canRun = (job: Job): boolean => !job.sound.isVorbis || this.vorbis !== undefined;
    const urgent = this.urgent.flatMap((sound) => this.jobs.get(sound.bytes) ?? []).filter(canRun);
    if (urgent.length > 0) return urgent.reduce((least, job) => (job.sent < least.sent ? job : least));
    for (const job of this.jobs.values()) if (canRun(job)) return job;
    return undefined;
  }

  private advance(job: Job): void {
    try {
      job.blocks ??= job.sound.decode(() => this.requireVorbis())[Symbol.iterator]();
      const samples: Samples = job.blocks.next().value;
      job.sent += samples[0].length;
      const buffers = samples.map((channel) => channel.buffer);
      this.options.post({ kind: "samples", sound: job.reference, samples }, buffers);
      if (job.sent < job.sound.length) return;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.options.warn(error.message);
    }
    this.jobs.delete(job.sound.bytes);
  }

  private requireVorbis(): WebAssembly.Module {
    if (!this.vorbis) throw new Error("An Ogg file was decoded before its decoder arrived");
    return this.vorbis;
  }
}

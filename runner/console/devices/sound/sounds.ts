import type { SMCHN, SMSFX } from "../../../../sdk/protocol/handles.ts";
import { SOUND_CALLS } from "../../../../sdk/protocol/tables/sound-calls.ts";
import type { AudioOutput } from "../../../audio/output.ts";
import type { Loop, Voice } from "../../../audio/voice.ts";
import type { Features } from "../../../base/features.ts";
import { LIMITS } from "../../../base/limits.ts";
import { combineMementos, type Memento } from "../../../base/memento.ts";
import { readSound } from "../../../formats/sound/read.ts";
import { decodedBytes, type Sound } from "../../../formats/sound/sound.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import type { Clock } from "../../clock.ts";
import { fingerprint, HandleTable, type Resource, type ResourceBudget, tryLoad } from "../../resources.ts";
import type { AssetChange, Device } from "../device.ts";
import type { Files } from "../files/files.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";
import { Channels, plays, versionOf } from "./channels.ts";
import { type PlayedSound, PlayRecord } from "./play-record.ts";

interface Parts {
  readonly clock: Clock;
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly files: Files;
  readonly window: CartWindow;
  readonly features: Features;
}

interface LoadedSound extends Resource {
  readonly sound: Sound;
  /** Those that the cart set, which outlast an edit of the file; or the file's own, which follow one. */
  readonly loopPoints?: Loop | "file";
  /** The fingerprint of its file, if that has been edited into something that does not load. */
  readonly refused?: string;
}

const fingerprints = new WeakMap<Sound, string>();

/** Worked out at the first edit, as a load should not read all of a long file. */
function fingerprintOf(sound: Sound): string {
  const known = fingerprints.get(sound) ?? fingerprint(sound.bytes);
  fingerprints.set(sound, known);
  return known;
}

function loopOf({ sound, loopPoints: chosen }: LoadedSound): Loop {
  const loopPoints = chosen === "file" || (!chosen && sound.unlooped) ? sound.loop : chosen;
  const end = Math.min(loopPoints?.end ?? sound.length, sound.length);
  return { start: loopPoints && loopPoints.start < end ? loopPoints.start : 0, end };
}

/** A cart's sounds and the channels that play them, which it reports to the audio output. */
export class Sounds implements Device {
  readonly services: readonly Service[];
  private readonly table: HandleTable<LoadedSound, SMSFX>;
  private readonly channels: Channels;
  private readonly record = new PlayRecord();
  private loaded: readonly Sound[] | undefined;

  constructor(
    private readonly parts: Parts,
    private readonly output: AudioOutput | undefined,
  ) {
    this.table = new HandleTable("sound", parts.budget);
    this.channels = new Channels(parts.clock);
    const service = serve(SOUND_CALLS, {
      smSFXLoad: ({ path }) => this.load(path, () => parts.files.read(path)),
      smSFXLoadFromMemory: ({ data, name }) => this.load(name, () => data),
      smSFXPlay: ({ fx, vol, pan, pitch, loop }) => this.play(fx, { volume: vol, pan, pitch }, loop),
      smSFXGetLengthf: ({ fx }) => this.table.get(fx).sound.length / this.table.get(fx).sound.rate,
      smSFXGetLengthd: ({ fx }) => this.table.get(fx).sound.length,
      smSFXSetLoopPoint: ({ fx, l, r }) => this.setLoopPoints(fx, Math.trunc(l), Math.trunc(r)),
      smSFXUseFileLoop: ({ fx }) => this.useFileLoop(fx),
      smSFXFree: ({ fx }) => this.free(fx),
    });
    this.services = [service, this.channels.service];
  }

  /** The sounds played so far, oldest first. */
  get played(): PlayedSound[] {
    return this.record.list();
  }

  beginFrame(): void {
    this.channels.dropEnded();
  }

  endFrame(): void {
    if (!this.output) return;
    this.loaded ??= this.table.list().map(([, { sound }]) => sound);
    this.output.update({ tick: this.channels.tick, voices: this.channels.voices, sounds: this.loaded });
  }

  finale(): void {
    for (const [handle] of this.table.list()) this.free(handle);
  }

  replaceAsset({ name, oldFingerprint, bytes, concerns }: AssetChange): boolean {
    const changed = this.table
      .list()
      .filter(([, { sound, refused }]) => concerns(sound.name) && (refused ?? fingerprintOf(sound)) === oldFingerprint);
    // Reading throws for a song that is half typed, and the edit that mends it must still find the sound.
    for (const [handle, old] of changed) this.table.replace(handle, { ...old, refused: fingerprint(bytes) });
    for (const [handle, old] of changed) {
      const edited = { ...old, ...this.read(bytes, name), refused: undefined };
      this.table.replace(handle, edited);
      this.channels.swapSound(old.sound, edited.sound, loopOf(edited));
      this.loaded = undefined;
    }
    return changed.length > 0;
  }

  capture(): Memento {
    const saved = combineMementos([this.table.capture(), this.channels.capture(), this.record.capture()]);
    const restoreOutput = this.output?.capture();
    return {
      // Decoded samples belong to the output, so a snapshot keeps only the files alive.
      holds: this.table.list().map(([, { sound }]) => sound.bytes),
      restore: (): void => {
        saved.restore();
        this.loaded = undefined;
        restoreOutput?.();
        this.endFrame();
      },
    };
  }

  dispose(): void {
    this.output?.dispose();
  }

  private load(name: string, bytes: () => Uint8Array): SMSFX {
    this.parts.window.requireOpen();
    this.loaded = undefined;
    return tryLoad(this.parts.log, 0, () => this.table.add(this.read(bytes(), name)));
  }

  private read(bytes: Uint8Array, name: string): LoadedSound {
    const sound = readSound(bytes, name, this.parts.features);
    const byteLength = decodedBytes(sound) * (sound.unlooped ? 2 : 1) + bytes.length;
    this.parts.budget.requireRoom(byteLength, name);
    return { sound, byteLength };
  }

  private play(handle: number, levels: Pick<Voice, "volume" | "pan" | "pitch">, loop: boolean): SMCHN {
    // A game should go on without a sound that failed to load, which has been logged.
    if (handle === 0) return 0;
    const loaded = this.table.get(handle);
    const { budget, clock, log } = this.parts;
    if (this.channels.isFull) {
      log.warnOnce(`smSFXPlay: all ${LIMITS.channels} channels are taken, so some sounds are not played`);
      return 0;
    }
    const sound = versionOf(loaded.sound, loop);
    const channel = budget.nextHandle<SMCHN>();
    const { volume, pan, pitch } = this.channels.play({
      ...levels,
      channel,
      sound,
      loop: loop ? loopOf(loaded) : null,
    });
    this.record.add({ name: sound.name, frame: clock.frame, volume, pan, pitch, loop, channel });
    return channel;
  }

  private setLoopPoints(handle: number, start: number, end: number): void {
    const loaded = this.table.get(handle);
    const { length } = loaded.sound;
    if (start < 0 || start >= end || end > length) {
      throw new MisuseError(`loop points are in samples, with 0 <= l < r <= ${length} here, not ${start} and ${end}`);
    }
    this.table.replace(handle, { ...loaded, loopPoints: { start, end } });
  }

  private useFileLoop(handle: number): { l: number; r: number } | null {
    if (handle === 0) return null;
    const loaded = this.table.get(handle);
    this.table.replace(handle, { ...loaded, loopPoints: "file" });
    const { loop } = loaded.sound;
    return loop ? { l: loop.start, r: loop.end } : null;
  }

  private free(handle: number): void {
    if (handle === 0) return;
    const { sound } = this.table.remove(handle);
    this.channels.stopWhere((voice) => plays(voice, sound));
    this.loaded = undefined;
  }
}

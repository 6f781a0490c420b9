import { type AudioOutput, type AudioState, SILENCE } from "../audio/output.ts";
import { hasEnded, MIX_RATE, type Voice } from "../audio/voice.ts";

/** One playing of a sound, as the listener has it. Times are the mix's ticks. */
interface Playing {
  /** The channel that the output knows it by. The machine's own may be another after a rollback. */
  readonly id: number;
  /** As the machine last had it. */
  voice: Voice;
  startedAt: number;
  /** When the machine ended, stopped or paused it. */
  goneAt?: number;
  /** When a rollback took its start back, unless the frames have started it again since. */
  undoneAt?: number;
  heardFrom?: number;
  sent?: { readonly of: Voice; readonly lateness: number; readonly voice: Voice };
}

/** A sound that has been taken back rings on this long, in case it only comes a few frames later now. */
const GRACE = MIX_RATE / 8;
/** Longer than any rollback. */
const REMEMBERED = MIX_RATE;

/** Music keeps to the game's time. An effect is better late and whole. */
function isEffect({ loop, sound }: Voice): boolean {
  return !loop && sound.length < 2 * sound.rate;
}

function sameItems<T>(one: readonly T[], other: readonly T[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
}

/**
 * Stands between a machine that rolls back and an output. A sound that is run again plays on, and one that only the
 * corrected frames have plays from its start, even if it is over by now.
 */
export class SteadySound implements AudioOutput {
  private state = SILENCE;
  private seen: AudioState["voices"] | undefined;
  private sent = SILENCE;
  private playings: Playing[] = [];
  private lastId = 0;

  constructor(private readonly output: Pick<AudioOutput, "update" | "dispose">) {}

  update(state: AudioState): void {
    this.state = state;
    if (state.voices === this.seen) return;
    this.seen = state.voices;
    const unknown = new Map(state.voices.map((voice) => [voice.channel, voice]));
    for (const playing of this.playings) {
      if (playing.undoneAt !== undefined) continue;
      const voice = unknown.get(playing.voice.channel);
      unknown.delete(playing.voice.channel);
      playing.voice = voice ?? playing.voice;
      playing.goneAt = voice ? undefined : (playing.goneAt ?? state.tick);
    }
    for (const voice of unknown.values()) this.begin(voice, state.tick);
  }

  capture(): () => void {
    const { tick } = this.state;
    return () => {
      this.seen = undefined;
      for (const playing of this.playings) if (playing.startedAt > tick) playing.undoneAt ??= this.state.tick;
      this.playings = this.playings.filter((each) => each.heardFrom !== undefined || each.undoneAt === undefined);
    };
  }

  /** Tells the output how things stand. Call it once the frames that are due have run. */
  flush(): void {
    const { tick, sounds } = this.state;
    this.playings = this.playings.filter(
      ({ undoneAt, goneAt }) => tick < (undoneAt === undefined ? (goneAt ?? tick) + REMEMBERED : undoneAt + GRACE),
    );
    const voices = this.playings.flatMap((playing) => this.voiceOf(playing) ?? []);
    // The output takes a new list to mean a change.
    this.sent = {
      tick,
      voices: sameItems(voices, this.sent.voices) ? this.sent.voices : voices,
      sounds: sameItems(sounds, this.sent.sounds) ? this.sent.sounds : sounds,
    };
    this.output.update(this.sent);
  }

  /** The same, after frames that were run to catch up, whose sounds nobody is waiting for. */
  skip(): void {
    for (const playing of this.playings) playing.heardFrom ??= playing.startedAt;
    this.flush();
  }

  dispose(): void {
    this.output.dispose();
  }

  private begin(voice: Voice, tick: number): void {
    const { name, length } = voice.sound;
    const [earlier] = this.playings
      .filter(
        ({ undoneAt, voice: { sound } }) => undoneAt !== undefined && sound.name === name && sound.length === length,
      )
      .sort((a, b) => Math.abs(a.startedAt - tick) - Math.abs(b.startedAt - tick));
    if (earlier) Object.assign(earlier, { voice, startedAt: tick, goneAt: undefined, undoneAt: undefined });
    else this.playings.push({ id: ++this.lastId, voice, startedAt: tick });
  }

  private voiceOf(playing: Playing): Voice | undefined {
    const { tick, sounds } = this.state;
    const { voice, goneAt, id } = playing;
    playing.heardFrom ??= tick;
    const lateness = isEffect(voice) ? playing.heardFrom - playing.startedAt : 0;
    if (goneAt !== undefined && tick >= goneAt + lateness) return undefined;
    if (playing.sent?.of !== voice || playing.sent.lateness !== lateness)
      playing.sent = { of: voice, lateness, voice: { ...voice, channel: id, since: voice.since + lateness } };
    return hasEnded(playing.sent.voice, tick) || !sounds.includes(voice.sound) ? undefined : playing.sent.voice;
  }
}

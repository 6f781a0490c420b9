import { appendFileSync, closeSync, openSync, writeSync } from "node:fs";
import { open } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { OfflineMixer } from "../../audio/offline-mixer.ts";
import { MIX_RATE } from "../../audio/voice.ts";
import { wavHeader, wavSamples } from "../../formats/sound/wav-encode.ts";
import { writeFileSafely } from "../disk/write-file.ts";
import { createMixer } from "../mixer.ts";
import { makeScratchFolder } from "./scratch-folder.ts";

/** A run's sound, mixed into a temporary WAV file as it goes, so that it takes no memory. */
export class Soundtrack {
  readonly mixer: OfflineMixer = createMixer();
  readonly path: string = join(makeScratchFolder(tmpdir()), "sound.wav");

  constructor() {
    appendFileSync(this.path, wavHeader(MIX_RATE));
  }

  /** Call this after each frame. */
  keepUp(): void {
    appendFileSync(this.path, wavSamples(this.mixer.drain()));
  }

  /** Writes the rest, and the length into the header. */
  finish(): void {
    this.keepUp();
    const file = openSync(this.path, "r+");
    writeSync(file, wavHeader(MIX_RATE, this.mixer.length));
    closeSync(file);
  }

  async saveAs(path: string): Promise<void> {
    const file = await open(this.path);
    await writeFileSafely(path, file.createReadStream()).finally(() => file.close());
  }
}

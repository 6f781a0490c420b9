import { type ReceiverContext, ReceiverProcess } from "./receiver-process.ts";

/** Where a video's frames go: raw RGBA, bottom row first. Call `close` whatever happens. */
export interface Receiver {
  /** Resolves once the pixels have been taken, and may be overwritten. */
  send(pixels: Uint8Array, frame: number): Promise<void>;
  finish(): Promise<void>;
  close(): Promise<void>;
}

/** One program for all the frames. */
export async function startOneShot(
  words: readonly string[],
  around: ReceiverContext,
  { isUsers = false, ownsStdout = false }: { isUsers?: boolean; ownsStdout?: boolean } = {},
): Promise<Receiver> {
  const receiver = await ReceiverProcess.start(words, around, ownsStdout);
  return {
    async send(pixels, frame): Promise<void> {
      if (!(await receiver.write(pixels))) throw await receiver.explainRefusal(`at frame ${frame}`);
    },
    finish: () => receiver.finish("after the last frame"),
    close: () => receiver.stop(isUsers),
  };
}

/** A program for each frame, one at a time. Only its exit code counts, as a small frame is taken before it is read. */
export function startPerFrame(wordsFor: (frame: number) => string[], around: ReceiverContext): Receiver {
  return {
    async send(pixels, frame): Promise<void> {
      const receiver = await ReceiverProcess.start(wordsFor(frame), around);
      try {
        await receiver.write(pixels);
        await receiver.finish(`at frame ${frame}`);
      } finally {
        await receiver.stop(true);
      }
    },
    finish: async () => {},
    close: async () => {},
  };
}

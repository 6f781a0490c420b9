import { fetchBytes } from "../web/fetch.ts";

/** Where a player gets its own parts: from a site, or from whatever a self-contained page carries. */
export interface Platform {
  /** Starts runner/player/worker/main.ts, or its larger twin live-main.ts. */
  startConsole(liveEditing: boolean): Worker;
  /** Starts runner/player/compiler/main.ts, or throws a ConsoleError that says why it cannot. */
  startCompiler(): Worker;
  /** Starts runner/player/capture/gif-worker.ts. */
  startGifWorker(): Worker;
  /** Starts runner/player/online/worker/main.ts. Without it, there is no online play. */
  startMatchWorker?(): Worker;
  /** One of the files of dist/site/firmware. */
  readFirmware(name: string): Promise<Uint8Array<ArrayBuffer>>;
}

export function sitePlatform(site: string | URL): Platform {
  const locate = (path: string): URL => new URL(path, new URL(site, document.baseURI));
  return {
    startConsole: (liveEditing) => new Worker(locate(liveEditing ? "play/live-console.js" : "play/console.js")),
    startCompiler: () => new Worker(locate("play/compiler.js")),
    startGifWorker: () => new Worker(locate("play/gif.js")),
    startMatchWorker: () => new Worker(locate("play/match.js")),
    readFirmware: (name) => fetchBytes(locate(`firmware/${name}`)),
  };
}

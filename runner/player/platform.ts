import { fetchBytes } from "./fetch.ts";

/** Where a player gets its own parts: from a site, or from whatever a self-contained page carries. */
export interface Platform {
  /** Starts runner/player/worker/main.ts. */
  startConsole(): Worker;
  /** Starts runner/player/compiler/main.ts, or throws a ConsoleError that says why it cannot. */
  startCompiler(): Worker;
  /** One of the files of dist/site/firmware. */
  readFirmware(name: string): Promise<Uint8Array<ArrayBuffer>>;
}

export function sitePlatform(site: string | URL): Platform {
  const locate = (path: string): URL => new URL(path, new URL(site, document.baseURI));
  return {
    startConsole: () => new Worker(locate("play/console.js")),
    startCompiler: () => new Worker(locate("play/compiler.js")),
    readFirmware: (name) => fetchBytes(locate(`firmware/${name}`)),
  };
}

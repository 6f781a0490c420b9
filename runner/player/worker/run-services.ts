import type { Firmware } from "../../console/options.ts";
import type { Guard } from "../../console/sandbox/sandbox.ts";
import type { PageServices, Post } from "../protocol.ts";
import { CanvasPool } from "./canvas-pool.ts";
import { heartbeatGuard } from "./heartbeat.ts";

/** What every run in a worker shares. */
export interface RunServices {
  readonly firmware: Firmware;
  readonly guard: Guard;
  readonly post: Post;
  readonly canvases: CanvasPool;
  loadVorbis(): Promise<WebAssembly.Module>;
}

export async function setUpRunServices(page: PageServices, post: Post): Promise<RunServices> {
  const compile = async (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(await page.readFirmware(name));
  const [quickjs, sdk, defaultFont] = await Promise.all([
    compile("quickjs.wasm"),
    page.readFirmware("sdk.js"),
    page.readFirmware("default-font.woff"),
  ]);
  return {
    firmware: { quickjs, sdk: new TextDecoder().decode(sdk), defaultFont },
    guard: heartbeatGuard(post),
    post,
    canvases: new CanvasPool(page),
    loadVorbis: () => compile("vorbis.wasm"),
  };
}

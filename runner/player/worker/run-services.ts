import { FeatureLoader } from "../../console/features/feature-loader.ts";
import type { Firmware } from "../../console/options.ts";
import type { Guard } from "../../console/sandbox/sandbox.ts";
import type { PageServices, Post } from "../protocol.ts";
import { CanvasPool } from "./canvas-pool.ts";
import { heartbeatGuard } from "./heartbeat.ts";

/** What every run in a worker shares. */
export interface RunServices {
  readonly firmware: Firmware;
  readonly features: FeatureLoader;
  readonly guard: Guard;
  readonly post: Post;
  readonly canvases: CanvasPool;
  loadVorbis(): Promise<WebAssembly.Module>;
}

declare function importScripts(url: string): void;

/** A worker that was started from a blob has no site beside it, and gets the script from its page. */
async function runScript(page: PageServices, path: string): Promise<void> {
  if (location.protocol !== "blob:") return importScripts(new URL(`../firmware/${path}`, location.href).href);
  importScripts(URL.createObjectURL(new Blob([await page.readFirmware(path)], { type: "text/javascript" })));
}

export async function setUpRunServices(page: PageServices, post: Post, binary = "quickjs.wasm"): Promise<RunServices> {
  const compile = async (name: string): Promise<WebAssembly.Module> =>
    WebAssembly.compile(await page.readFirmware(name));
  const [quickjs, sdk, defaultFont] = await Promise.all([
    compile(binary),
    page.readFirmware("sdk.js"),
    page.readFirmware("default-font.woff"),
  ]);
  return {
    firmware: { quickjs, sdk: new TextDecoder().decode(sdk), defaultFont },
    features: new FeatureLoader({ read: (path) => page.readFirmware(path), run: (path) => runScript(page, path) }),
    guard: heartbeatGuard(post),
    post,
    canvases: new CanvasPool(page),
    loadVorbis: () => compile("vorbis.wasm"),
  };
}

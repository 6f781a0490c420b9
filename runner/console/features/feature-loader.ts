import { ConsoleError, messageOf } from "../../base/errors.ts";
import { type FeatureFiles, Features, type LoadedFeature } from "../../base/features.ts";
import { featurePaths } from "../../formats/cart/feature-paths.ts";
import type { Feature } from "../../formats/cart/feature-table.ts";
import { SHARED_MODULES } from "./shared-modules.ts";

/** How a host gets at the firmware's folder. */
export interface FeatureSource {
  read(path: string): Promise<Uint8Array<ArrayBuffer>>;
  /** Runs a plain script in this realm. */
  run(path: string): Promise<unknown>;
}

/** A feature's script does nothing but set the global of this name, so an exported page can join it to its worker's. */
export function featureGlobal(name: string): string {
  return `smeltFeature:${name}`;
}

type FeatureScript = (shared: typeof SHARED_MODULES) => (files: FeatureFiles) => unknown;

/** Fetches and starts each feature once, for all the carts of a process or a worker. */
export class FeatureLoader {
  private readonly started = new Map<string, Promise<LoadedFeature>>();

  constructor(private readonly source: FeatureSource) {}

  /** Just these, whatever earlier carts had. Without one, a cart would run another way, so that is an error. */
  async load(features: readonly Feature[]): Promise<Features> {
    const loaded = await Promise.all(features.map((feature) => this.startOnce(feature)));
    return new Features(new Map(features.map(({ name }, index) => [name, loaded[index]])));
  }

  private startOnce(feature: Feature): Promise<LoadedFeature> {
    const { name } = feature;
    const starting =
      this.started.get(name) ??
      this.start(feature).catch((error: unknown) => {
        this.started.delete(name);
        throw new ConsoleError(`The feature "${name}" is needed, and could not be loaded. ${messageOf(error)}`);
      });
    this.started.set(name, starting);
    return starting;
  }

  private async start(feature: Feature): Promise<LoadedFeature> {
    const { source } = this;
    const paths = featurePaths(feature);
    const [files, module, script] = await Promise.all([
      Promise.all(paths.files.map(async ([name, path]) => [name, await source.read(path)] as const)),
      paths.module ? source.read(paths.module) : undefined,
      paths.script ? this.scriptOf(feature.name, paths.script) : undefined,
    ]);
    return {
      api: await script?.(SHARED_MODULES)(Object.fromEntries(files)),
      isDevice: feature.isDevice,
      module: module && new TextDecoder().decode(module),
    };
  }

  private async scriptOf(name: string, path: string): Promise<FeatureScript> {
    const key = featureGlobal(name);
    if (!Reflect.has(globalThis, key)) await this.source.run(path);
    const script: FeatureScript | undefined = Reflect.get(globalThis, key);
    if (!script) throw new ConsoleError(`${path} is not that feature's script`);
    return script;
  }
}

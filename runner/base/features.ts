import { FileError } from "./errors.ts";

/** A feature's name, with the type of what its host entry returns. Its caller and its entry share that type. */
export interface FeatureKey<Api> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly api?: Api;
}

/** The `files` of a feature's row, by name. */
export type FeatureFiles = Readonly<Record<string, Uint8Array<ArrayBuffer>>>;

export interface LoadedFeature {
  /** What its host entry returned. All carts share it, so it keeps nothing that one could observe. */
  readonly api?: unknown;
  /** Whether `api` is a `DeviceFactory`. */
  readonly isDevice?: boolean;
  /** The code of its module in the sandbox. */
  readonly module?: string;
}

/** What a cart imports to get a feature's module. */
export function featureModuleName(feature: string): string {
  return `smelt/${feature}`;
}

/** The optional features that one cart has. They are settled before it starts, and alike on every host. */
export class Features {
  constructor(readonly loaded: ReadonlyMap<string, LoadedFeature> = new Map()) {}

  /** The code of each module that the sandbox offers besides "smelt", by its name. */
  get modules(): ReadonlyMap<string, string> {
    return new Map(
      [...this.loaded].flatMap(([name, { module }]) => (module ? [[featureModuleName(name), module]] : [])),
    );
  }

  find<Api>({ name }: FeatureKey<Api>): Api | undefined {
    // Code that is loaded at run time has no type, and this is the one place where it gets one.
    return this.loaded.get(name)?.api as Api | undefined;
  }

  /** Throws a FileError, for the file that needs the feature, which tells the author how to get it. */
  require<Api>(key: FeatureKey<Api>, file: string): Api {
    const api = this.find(key);
    if (api === undefined) throw new FileError(file, missingFeature(key.name));
    return api;
  }
}

export function missingFeature(name: string): string {
  const cause = `this needs the feature "${name}", which is not loaded, as none of the cart's own files needs it`;
  return `${cause}. Add "features": ["${name}"] to cart.json`;
}

export const NO_FEATURES = new Features();

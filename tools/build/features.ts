import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import type { Plugin } from "esbuild";
import { featureGlobal } from "../../runner/console/features/feature-loader.ts";
import { SHARED_MODULES } from "../../runner/console/features/shared-modules.ts";
import { PINNED } from "../../runner/engine/binary.ts";
import { prepareRuntime } from "../../runner/engine/fast/prepare-runtime.ts";
import { FEATURES_FOLDER, featurePaths } from "../../runner/formats/cart/feature-paths.ts";
import { FEATURES, type Feature } from "../../runner/formats/cart/feature-table.ts";
import { packageOf } from "../../runner/formats/cart/project-files.ts";
import { noticeOf } from "../notices/notices.ts";
import { bundle, recordedPackages, recordPackages } from "./bundle.ts";
import { AUDIO_DECODERS, extractDecoderWasm } from "./libraries/audio-decoders.ts";
import { dropUnreached } from "./libraries/unreached.ts";
import { fromRoot, type Target } from "./target.ts";
import { writeOutNumbers } from "./write-out-numbers.ts";

function projectPath(path: string): string {
  return relative(fromRoot("."), path).replaceAll("\\", "/");
}

/** `shared` is the parameter of the function that holds the bundle. */
const takeSharedFromHost: Plugin = {
  name: "shared-modules",
  setup(bundler): void {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const key = projectPath(path);
      if (!Object.hasOwn(SHARED_MODULES, key)) return undefined;
      return { contents: `export const { ${Object.keys(SHARED_MODULES[key])} } = shared[${JSON.stringify(key)}];` };
    });
  },
};

/** The SDK has state, so a module in the sandbox must use the one that is there. */
const takeSdkFromSandbox: Plugin = {
  name: "sdk",
  setup(bundler): void {
    bundler.onResolve({ filter: /^smelt(\/|$)/ }, ({ path }) => ({ path, external: true }));
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = projectPath(resolve(resolveDir, path));
      if (file === "sdk/index.ts") return { path: "smelt", external: true };
      if (!file.startsWith("sdk/bridge/")) return undefined;
      return { errors: [{ text: `A feature's module cannot have its own copy of ${file}. Import from sdk/index.ts` }] };
    });
  },
};

async function hostScript(name: string, entry: string): Promise<string> {
  const [{ text }] = await bundle(`feature-${name}`, {
    entryPoints: [fromRoot(entry)],
    bundle: true,
    minify: true,
    format: "iife",
    globalName: "entry",
    target: "es2022",
    plugins: [takeSharedFromHost, dropUnreached],
    define: { "import.meta.url": '"file:///"' },
    write: false,
  });
  return `globalThis[${JSON.stringify(featureGlobal(name))}]=function(shared){${text}return entry.default};\n`;
}

async function sandboxModule(name: string, entry: string): Promise<string> {
  const [{ text }] = await bundle(`feature-${name}-sandbox`, {
    entryPoints: [fromRoot(entry)],
    bundle: true,
    format: "esm",
    target: "es2023",
    // As for the SDK itself.
    minifyWhitespace: true,
    minifyIdentifiers: true,
    keepNames: true,
    plugins: [takeSdkFromSandbox, writeOutNumbers],
    write: false,
  });
  return text;
}

async function packageFile(specifier: string): Promise<Uint8Array> {
  if (AUDIO_DECODERS.includes(specifier)) return extractDecoderWasm(specifier);
  const bytes = readFileSync(createRequire(import.meta.url).resolve(specifier));
  // Fast code needs only a changed copy of QuickJS's interpreter.
  return specifier === `${PINNED.package}/wasm` ? prepareRuntime(bytes) : bytes;
}

/** Writes all of a feature under `firmware`, with the licences that an export must carry along. */
export async function buildFeature(feature: Feature, firmware: string): Promise<void> {
  const { name, host, sandbox, files = {} } = feature;
  const paths = featurePaths(feature);
  const write = (path: string, contents: string | Uint8Array): void => writeFileSync(join(firmware, path), contents);
  mkdirSync(dirname(join(firmware, paths.notices)), { recursive: true });
  const parts = [`feature-${name}-files`];
  recordPackages(parts[0], Object.values(files).map(packageOf));
  for (const [file, path] of paths.files) write(path, await packageFile(files[file]));
  if (host && paths.script) {
    write(paths.script, await hostScript(name, host));
    parts.push(`feature-${name}`);
  }
  if (sandbox && paths.module) {
    write(paths.module, await sandboxModule(name, sandbox));
    parts.push(`feature-${name}-sandbox`);
  }
  write(paths.notices, recordedPackages(parts).map(noticeOf).join("\n\n"));
}

/** The optional features. Node, the workers, the editor and exports all load these same files. */
export const features: Target = {
  name: "features",
  sources: ["runner", "sdk", "tools/notices"],
  async build(): Promise<void> {
    const firmware = fromRoot("dist/site/firmware");
    rmSync(join(firmware, FEATURES_FOLDER), { recursive: true, force: true });
    await Promise.all(FEATURES.map((feature) => buildFeature(feature, firmware)));
  },
};

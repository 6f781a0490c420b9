import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type Metafile, type OutputFile } from "esbuild";
import { fromRoot } from "./target.ts";

const RECORDS = fromRoot("dist/.stamps/packages");

/** The folder of the package that holds a file, if any. Both paths are from node_modules. */
export function packageOf(path: string): string[] {
  return /^(.*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.slice(0, 1) ?? [];
}

/** The packages of which some code is left after tree shaking. */
function packagesIn({ outputs }: Metafile): string[] {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  const paths = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path);
  return paths.flatMap((path) => packageOf(/node_modules\/(.*)/.exec(path)?.[1] ?? ""));
}

/** Notes the packages that a part of dist/ holds, for the third-party notices. */
export function recordPackages(part: string, packages: readonly string[]): void {
  mkdirSync(RECORDS, { recursive: true });
  writeFileSync(`${RECORDS}/${part}`, JSON.stringify([...new Set(packages)]));
}

/** The packages in those parts of dist/, or in all that has been built. */
export function recordedPackages(parts: readonly string[] = readdirSync(RECORDS)): string[] {
  const lists = parts.map((part): string[] => JSON.parse(readFileSync(`${RECORDS}/${part}`, "utf8")));
  return [...new Set(lists.flat())].sort();
}

/** Runs esbuild, and records what went in. Every bundle that ships is made here. Gives the files if `write` is false. */
export async function bundle(part: string, options: BuildOptions): Promise<OutputFile[]> {
  const { metafile, outputFiles = [] } = await build({ ...options, metafile: true });
  recordPackages(part, packagesIn(metafile));
  return outputFiles;
}

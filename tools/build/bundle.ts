import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type Metafile, type OutputFile } from "esbuild";
import { fromRoot } from "./target.ts";

const RECORDS = fromRoot("dist/.stamps/packages");
/** From node_modules to the package that holds a file, which may lie within another. */
const PACKAGE_FOLDER = /node_modules\/((.*\/node_modules\/)?(@[^/]+\/)?[^/]+)/;

/** The packages of which some code is left after tree shaking. */
function packagesIn({ outputs }: Metafile): string[] {
  const inputs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
  const paths = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path);
  return paths.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[1] ?? []);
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

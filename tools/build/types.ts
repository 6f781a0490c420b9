import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { fromRoot, type Target } from "./target.ts";
import { runTsc } from "./tsc.ts";

/** Declaration files by their path under dist/types, such as "sdk/index.d.ts". */
export type Declarations = Readonly<Record<string, string>>;

const OUTPUT = "dist/types";
const SDK_ENTRIES = ["sdk/index.d.ts", "sdk/kit/index.d.ts", "sdk/cart-globals.d.ts"];
const RELATIVE_IMPORT = /(from |import\(?\s*)"(\.\.?\/[^"]+)\.[jt]s"/g;

/** The declaration file that a relative import in `from` names. */
export function resolveDeclaration(from: string, specifier: string): string {
  return posix.join(posix.dirname(from), specifier.replace(/\.[jt]s$/, ".d.ts"));
}

function emit(project: string): void {
  if (!runTsc(["-p", project])) throw new Error(`The declarations of ${project} could not be emitted.`);
}

/** tsc keeps the ".ts" of imports, which only some of a consumer's settings accept. All of them accept ".js". */
function renameImports(): void {
  for (const path of readdirSync(fromRoot(OUTPUT), { recursive: true, encoding: "utf8" })) {
    const file = fromRoot(`${OUTPUT}/${path}`);
    if (file.endsWith(".d.ts")) writeFileSync(file, readFileSync(file, "utf8").replace(RELATIVE_IMPORT, '$1"$2.js"'));
  }
}

/** The built declarations that a cart can reach. */
export function readSdkDeclarations(): Declarations {
  const files: Record<string, string> = {};
  const paths = new Set(SDK_ENTRIES);
  for (const path of paths) {
    files[path] = readFileSync(fromRoot(`${OUTPUT}/${path}`), "utf8");
    for (const [, , name] of files[path].matchAll(RELATIVE_IMPORT)) paths.add(resolveDeclaration(path, `${name}.js`));
  }
  return files;
}

/** The package's type declarations, and the SDK's share of them as one file for the editor. */
export const types: Target = {
  name: "types",
  sources: ["sdk", "runner"],
  async build(): Promise<void> {
    rmSync(fromRoot(OUTPUT), { recursive: true, force: true });
    if (existsSync(fromRoot("runner/node/testing"))) emit("tools/build/tsconfig.testing-types.json");
    emit("tools/build/tsconfig.sdk-types.json");
    renameImports();
    mkdirSync(fromRoot("dist/site"), { recursive: true });
    writeFileSync(fromRoot("dist/site/sdk-types.json"), JSON.stringify(readSdkDeclarations()));
  },
};

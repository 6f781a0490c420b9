import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { CART_TYPE_LIBRARIES } from "../../../sdk/protocol/type-libraries.ts";
import { DEFAULT_ENTRY, MANIFEST_PATH, writeManifest } from "../../formats/cart/manifest.ts";
import { packagePath, packageVersion } from "../installation.ts";
import { STARTER_MAIN, STARTER_TEST } from "./starter-cart.ts";

const PACKAGE = "smelt-console";
const VITEST_VERSION = "^4.1.0";

/** Hidden, so that it is no part of the cart. */
const GLOBALS_PATH = ".smelt-env.d.ts";
const GLOBALS = `// Declares console and the other globals that a cart has in place of the DOM's and Node's.
import "smelt/globals";
`;
/** A file of its own, as one with an import cannot declare modules. */
const DATA_PATH = ".smelt-data.d.ts";
const DATA = `// A cart can import these as JSON, but TypeScript reads only .json files.
${["tmj", "tsj", "ldtk", "ldtkl"].map((suffix) => `declare module "*.${suffix}";\n`).join("")}`;

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function pathFrom(folder: string, target: string): string {
  const path = relative(folder, target).split(sep).join("/");
  return /^(\.\.|[a-z]:)(\/|$)/i.test(path) ? path : `./${path}`;
}

/** How a project in `folder` gets the very copy of the console that is running, wherever that came from. */
function ownDependency(folder: string): string {
  const parent = dirname(packagePath());
  if (basename(parent) !== "node_modules") return `file:${pathFrom(folder, packagePath())}`;
  const installer = join(dirname(parent), "package.json");
  const { dependencies, devDependencies } = existsSync(installer)
    ? JSON.parse(readFileSync(installer, "utf8"))
    : Object();
  const stated = String({ ...dependencies, ...devDependencies }[PACKAGE] ?? "");
  // A version range has neither a scheme nor a slash, where a git address or a URL has.
  if (!/[:/]/.test(stated)) return `^${packageVersion()}`;
  if (!stated.startsWith("file:")) return stated;
  return `file:${pathFrom(folder, resolve(dirname(installer), stated.slice("file:".length)))}`;
}

/** The running copy comes second, so that types work before `npm install`. */
function typePaths(folder: string, file: string): string[] {
  const path = `dist/types/sdk/${file}`;
  return [...new Set([`./node_modules/${PACKAGE}/${path}`, pathFrom(folder, packagePath(path))])];
}

function cartTsconfig(folder: string): object {
  return {
    compilerOptions: {
      target: "es2023",
      module: "preserve",
      lib: CART_TYPE_LIBRARIES,
      types: [],
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      allowImportingTsExtensions: true,
      resolveJsonModule: true,
      paths: {
        smelt: typePaths(folder, "index.d.ts"),
        "smelt/kit": typePaths(folder, "kit/index.d.ts"),
        "smelt/globals": typePaths(folder, "cart-globals.d.ts"),
      },
    },
    files: [GLOBALS_PATH, DATA_PATH],
    include: ["**/*"],
    // Tiled's tilesets end in .tsx too.
    exclude: ["node_modules", "test", "**/*.test.ts", "**/*.tsx"],
  };
}

/** The files without which the new cart would not be one. `folder` is absolute. */
export function starterCartFiles(folder: string): Map<string, string | Uint8Array> {
  const testTsconfig = {
    extends: "../tsconfig.json",
    compilerOptions: { lib: ["es2023"], types: ["node"] },
    files: [`../${DATA_PATH}`],
    include: ["."],
    exclude: ["**/*.tsx"],
  };
  return new Map<string, string | Uint8Array>([
    [DEFAULT_ENTRY, STARTER_MAIN],
    [MANIFEST_PATH, writeManifest({ id: randomUUID(), title: basename(folder), cleanEdges: true })],
    [GLOBALS_PATH, GLOBALS],
    [DATA_PATH, DATA],
    ["tsconfig.json", json(cartTsconfig(folder))],
    ["test/game.test.ts", STARTER_TEST],
    ["test/tsconfig.json", json(testTsconfig)],
  ]);
}

/** The files that a folder may well have already. */
export function starterProjectFiles(folder: string): Map<string, string> {
  const manifest = {
    private: true,
    type: "module",
    scripts: { start: "smelt edit .", test: "vitest run" },
    devDependencies: { "@types/node": "^20.19.0", [PACKAGE]: ownDependency(folder), vitest: VITEST_VERSION },
  };
  return new Map([
    ["package.json", json(manifest)],
    [".gitignore", "node_modules\n*.actual.png\n*.diff.png\n"],
  ]);
}

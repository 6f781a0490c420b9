import type { BuildFailure, BuildOptions, BuildResult, Message } from "esbuild-wasm";
import { ConsoleError, FileError, messageOf } from "../../base/errors.ts";
import type { Warn } from "../../base/paths.ts";
import { encodeText } from "../../base/text.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";
import { isPackageFile, isSource } from "../../formats/cart/cart-paths.ts";
import {
  CompileError,
  type CompileHint,
  type CompileProblem,
  CompilerTimeout,
  describeProblem,
} from "../compile-error.ts";
import { mayLackChecks } from "../early-uses/unchecked.ts";
import { excerptAt } from "../excerpt.ts";
import type { MapFields } from "../source-map.ts";
import { withInsertions } from "../syntax/insertions.ts";
import { parseModule } from "../syntax/tree.ts";
import { CART, CartFiles, COMPUTED_IMPORT, withoutNamespaces } from "./cart-plugin.ts";
import { classNamingBlocks } from "./class-names.ts";
import { type Bundle, finishBundle, withChecks } from "./finish.ts";
import { type ReadMore, Resolver } from "./resolver.ts";

/** An initialised esbuild-wasm. */
export interface Esbuild {
  build(options: BuildOptions): Promise<BuildResult>;
}

export interface CompileOptions {
  /** Hears of likely mistakes, such as an import in the wrong letter case. */
  readonly warn?: Warn;
  /** Hears of code that "use fast" leaves to the interpreter. Without it, `warn` does. */
  readonly onHint?: (hint: CompileHint) => void;
  readonly readMore?: ReadMore;
  /** Writes imported JSON out as code, as the first release did. */
  readonly inlinesJson?: boolean;
}

const MAX_PROBLEMS = 20;

// Nothing here depends on the host or on the author's tsconfig.json, so a cart compiles alike everywhere.
const BUILD = {
  bundle: true,
  write: false,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  charset: "ascii",
  legalComments: "none",
  outfile: "program.js",
  sourcemap: "external",
  sourcesContent: false,
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
  define: { "process.env.NODE_ENV": '"production"' },
  logLevel: "silent",
  logOverride: { "empty-glob": "error" },
} satisfies BuildOptions;

function problemOf({ text, location }: Message, entry: string): CompileProblem {
  const { file = entry, line = 1, column = 0, lineText = "" } = location ?? {};
  // esbuild counts a column in UTF-8 bytes.
  const before = new TextDecoder().decode(encodeText(lineText).subarray(0, column));
  return {
    message: /^(Could not resolve \w+\(|The glob pattern)/.test(text) ? COMPUTED_IMPORT : withoutNamespaces(text),
    file: withoutNamespaces(file),
    line,
    column: before.length + 1,
    ...excerptAt(lineText, before.length + 1),
  };
}

function isBuildFailure(error: unknown): error is BuildFailure {
  return error instanceof Error && "errors" in error && Array.isArray(error.errors) && error.errors.length > 0;
}

/** Keeps only what ProgramMap reads. */
function compactMap(text: string): MapFields {
  const { sources, mappings }: { sources: string[]; mappings: string } = JSON.parse(text);
  return { version: 3, sources: sources.map(withoutNamespaces), names: [], mappings };
}

/** esbuild's part of compiling, which is enough to learn what a cart imports. Throws a CompileError. */
export async function bundleCart(
  esbuild: Esbuild,
  cart: Pick<Cart, "files" | "manifest">,
  { warn = () => {}, readMore, inlinesJson }: CompileOptions = {},
): Promise<Bundle> {
  const { entry } = cart.manifest;
  if (!isSource(entry)) throw new FileError(entry, "a cart's entry must be a TypeScript or JavaScript file");
  const files = new CartFiles(new Resolver(cart.files, warn, readMore), inlinesJson);
  const problemsOf = (messages: Message[]): CompileProblem[] =>
    messages.slice(0, MAX_PROBLEMS).map((message) => problemOf(message, entry));
  const result = await esbuild
    .build({ ...BUILD, entryPoints: [`${CART}:${entry}`], plugins: [files.plugin] })
    .catch((error: unknown) => {
      if (error instanceof CompilerTimeout) throw error;
      if (isBuildFailure(error)) throw new CompileError(problemsOf(error.errors));
      throw new ConsoleError(
        `${entry}: the compiler gave up on this cart, whose code may be nested too deeply (${messageOf(error)})`,
      );
    });
  for (const problem of problemsOf(result.warnings)) if (!isPackageFile(problem.file)) warn(describeProblem(problem));
  const output = (suffix: string): string => result.outputFiles?.find(({ path }) => path.endsWith(suffix))?.text ?? "";
  return { code: output(".js"), map: compactMap(output(".map")), sources: files };
}

/** Bundles a cart's modules into one, which imports only "smelt". Throws a CompileError. */
export async function compileCart(
  esbuild: Esbuild,
  cart: Pick<Cart, "files" | "manifest">,
  options: CompileOptions = {},
): Promise<Program> {
  const { warn, onHint = (hint): void => warn?.(describeProblem(hint)) } = options;
  return finishBundle(await bundleCart(esbuild, cart, options), onHint);
}

/** The code that the first release compiled this cart to. Saves from then know a cart by it. */
export async function firstReleaseCode(esbuild: Esbuild, cart: Pick<Cart, "files" | "manifest">): Promise<string> {
  const { code, map } = await bundleCart(esbuild, cart, { inlinesJson: true });
  return withInsertions({ code, map: JSON.stringify(map) }, classNamingBlocks(parseModule(code))).code;
}

/** The program that the cart was packed with, or else a new one. The compiler is loaded only when needed. */
export async function programOf(
  cart: Cart,
  loadEsbuild: () => Promise<Esbuild>,
  options?: CompileOptions,
): Promise<Program> {
  const { program } = cart;
  if (!program) return compileCart(await loadEsbuild(), cart, options);
  if (!mayLackChecks(program)) return program;
  // The checks only warn, so a pack whose map or sources are broken runs without them.
  return withChecks(program, async () => (await bundleCart(await loadEsbuild(), cart)).sources).catch(() => program);
}

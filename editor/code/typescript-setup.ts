import { CART_TYPE_LIBRARIES } from "../../sdk/protocol/type-libraries.ts";
import { fetchJson } from "../site.ts";
import { type monaco, typescript } from "./monaco.ts";

const SDK_ROOT = "file:///node_modules/smelt/";
/** TypeScript's ModuleResolutionKind.Bundler and ModuleKind.Preserve, which Monaco's enums predate. */
const [BUNDLER, PRESERVE]: readonly number[] = [100, 200];

const { typescriptDefaults, javascriptDefaults } = typescript;

/** Makes Monaco see a cart as the console does: ECMAScript, the SDK, and no DOM. */
export function configureTypeScript(): void {
  typescriptDefaults.setCompilerOptions({
    target: typescript.ScriptTarget.ESNext,
    module: PRESERVE,
    moduleResolution: BUNDLER,
    moduleDetection: 3,
    lib: CART_TYPE_LIBRARIES.map((name) => `lib.${name}.d.ts`),
    types: [],
    paths: {
      smelt: [`${SDK_ROOT}index.d.ts`],
      "smelt/kit": [`${SDK_ROOT}kit/index.d.ts`],
      "smelt/globals": [`${SDK_ROOT}cart-globals.d.ts`],
    },
    strict: true,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    allowNonTsExtensions: true,
    resolveJsonModule: false,
  });
  typescriptDefaults.setEagerModelSync(true);
  // TypeChecker sets the marks.
  typescriptDefaults.setModeConfiguration({ ...typescriptDefaults.modeConfiguration, diagnostics: false });
  // Tests are coloured as JavaScript and not checked: they run in Node, whose types are not here.
  javascriptDefaults.setModeConfiguration({});
}

export async function loadSdkTypes(): Promise<void> {
  const files = await fetchJson<Record<string, string>>("sdk-types.json");
  for (const [path, text] of Object.entries(files)) {
    typescriptDefaults.addExtraLib(text, path.replace(/^sdk\//, SDK_ROOT));
  }
}

const declared = new Map<string, { readonly text: string; readonly library: monaco.IDisposable }>();

/**
 * Declares what a cart imports besides code. `jsonFiles` are texts by URI; the worker cannot import JSON, so each is
 * given to it as the module `name.json.ts`. Packages come without their types, so whatever is imported from them is
 * accepted.
 */
export function declareImports(jsonFiles: ReadonlyMap<string, string>, packageNames: readonly string[]): void {
  const names = packageNames.flatMap((name) => [name, `${name}/*`]);
  const wanted = new Map([...jsonFiles].map(([uri, text]) => [`${uri}.ts`, `const data = ${text};\nexport = data;`]));
  wanted.set("file:///packages.d.ts", names.map((name) => `declare module ${JSON.stringify(name)};`).join("\n"));
  for (const [uri, { library }] of declared) {
    if (wanted.has(uri)) continue;
    library.dispose();
    declared.delete(uri);
  }
  for (const [uri, text] of wanted) {
    if (declared.get(uri)?.text !== text)
      declared.set(uri, { text, library: typescriptDefaults.addExtraLib(text, uri) });
  }
}

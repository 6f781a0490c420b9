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
    lib: ["lib.es2023.d.ts"],
    types: [],
    paths: { smelt: [`${SDK_ROOT}index.d.ts`], "smelt/globals": [`${SDK_ROOT}cart-globals.d.ts`] },
    strict: true,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    allowNonTsExtensions: true,
    resolveJsonModule: false,
  });
  typescriptDefaults.setEagerModelSync(true);
  // Tests are coloured as JavaScript and not checked: they run in Node, whose types are not here.
  javascriptDefaults.setModeConfiguration({});
}

export async function loadSdkTypes(): Promise<void> {
  const files = await fetchJson<Record<string, string>>("sdk-types.json");
  for (const [path, text] of Object.entries(files)) {
    typescriptDefaults.addExtraLib(text, path.replace(/^sdk\//, SDK_ROOT));
  }
}

let moduleTypes: monaco.IDisposable[] = [];
let round = 0;

/**
 * Checks every file again, where Monaco by itself checks only the one that changed. `jsonFiles` are texts by URI;
 * its worker cannot import JSON, so each is given to it as the module `name.json.ts`. Packages come without
 * their types, so whatever is imported from them is accepted.
 */
export function recheck(jsonFiles: ReadonlyMap<string, string>, packageNames: readonly string[]): void {
  const names = packageNames.flatMap((name) => [name, `${name}/*`]);
  const packages = names.map((name) => `declare module ${JSON.stringify(name)};`).join("\n");
  const modules = [...jsonFiles].map(([uri, text]) => [`${uri}.ts`, `const data = ${text};\nexport = data;`]);
  const stale = moduleTypes;
  // The comment differs each time, and a changed library is what makes Monaco check again.
  moduleTypes = [...modules, ["file:///packages.d.ts", packages]].map(([uri, text]) =>
    typescriptDefaults.addExtraLib(`${text}\n// ${round}`, uri),
  );
  round++;
  for (const library of stale) library.dispose();
}

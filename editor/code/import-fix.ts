import type { ApiEntry } from "../help/search.ts";
import { fetchJson } from "../site.ts";
import { monaco } from "./monaco.ts";

type Model = monaco.editor.ITextModel;

/** TypeScript's "Cannot find name", without and with a guess at what was meant. */
const UNKNOWN_NAME_CODES = ["2304", "2552"];

function unknownNames(model: Model, markers: readonly monaco.editor.IMarkerData[]): string[] {
  return markers.filter(({ code }) => UNKNOWN_NAME_CODES.includes(`${code}`)).map((at) => model.getValueInRange(at));
}

function importEdit(model: Model, module: string, names: string): monaco.languages.TextEdit {
  const found = new RegExp(`^(import\\s*\\{[^}]*?)(,?\\s*\\}\\s*from\\s*["']${module}["'])`, "m").exec(
    model.getValue(),
  );
  const range = monaco.Range.fromPositions(model.getPositionAt(found ? found.index + found[1].length : 0));
  if (!found) return { range, text: `import { ${names} } from "${module}";\n` };
  return { range, text: `${found[1].endsWith("{") ? "" : ","} ${names}` };
}

/** A quick fix that imports all the SDK's names that a file lacks, as after pasting code. Monaco's own adds one at most. */
export function offerImportFix(): void {
  let entries: readonly ApiEntry[] | undefined;
  monaco.languages.registerCodeActionProvider("typescript", {
    async provideCodeActions(model, _range, { markers }): Promise<monaco.languages.CodeActionList | undefined> {
      const [here, versionId] = [unknownNames(model, markers), model.getVersionId()];
      if (here.length === 0) return undefined;
      entries ??= await fetchJson<ApiEntry[]>("api.json");
      const exported = new Map(entries.filter(({ owner }) => owner === null).map(({ name, module }) => [name, module]));
      if (model.isDisposed() || !here.some((name) => exported.has(name))) return undefined;
      const all = new Set(unknownNames(model, monaco.editor.getModelMarkers({ resource: model.uri })));
      const imports = [...new Set(exported.values())]
        .map((module) => ({ module, names: [...all].filter((name) => exported.get(name) === module).join(", ") }))
        .filter(({ names }) => names !== "");
      const edits = imports.map(({ module, names }) => ({
        resource: model.uri,
        versionId,
        textEdit: importEdit(model, module, names),
      }));
      const title = `Import ${imports.map(({ module, names }) => `${names} from "${module}"`).join(" and ")}`;
      return {
        actions: [{ title, kind: "quickfix", diagnostics: markers, isPreferred: true, edit: { edits } }],
        dispose() {},
      };
    },
  });
}

import type { ApiEntry } from "../help/search.ts";
import { fetchJson } from "../site.ts";
import { monaco } from "./monaco.ts";

type Model = monaco.editor.ITextModel;

/** TypeScript's "Cannot find name", without and with a guess at what was meant. */
const UNKNOWN_NAME_CODES = ["2304", "2552"];
const SDK_IMPORT = /^(import\s*\{[^}]*?)(,?\s*\}\s*from\s*["']smelt["'])/m;

function unknownNames(model: Model, markers: readonly monaco.editor.IMarkerData[]): string[] {
  return markers.filter(({ code }) => UNKNOWN_NAME_CODES.includes(`${code}`)).map((at) => model.getValueInRange(at));
}

function importEdit(model: Model, names: string): monaco.languages.TextEdit {
  const found = SDK_IMPORT.exec(model.getValue());
  const range = monaco.Range.fromPositions(model.getPositionAt(found ? found.index + found[1].length : 0));
  if (!found) return { range, text: `import { ${names} } from "smelt";\n` };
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
      const exported = new Set(entries.filter(({ owner }) => owner === null).map(({ name }) => name));
      if (model.isDisposed() || !here.some((name) => exported.has(name))) return undefined;
      const all = new Set(unknownNames(model, monaco.editor.getModelMarkers({ resource: model.uri })));
      const names = [...all].filter((name) => exported.has(name)).join(", ");
      const edits = [{ resource: model.uri, versionId, textEdit: importEdit(model, names) }];
      const title = `Import ${names} from "smelt"`;
      return {
        actions: [{ title, kind: "quickfix", diagnostics: markers, isPreferred: true, edit: { edits } }],
        dispose() {},
      };
    },
  });
}

import { ConsoleError, messageOf } from "../../runner/base/errors.ts";
import { encodeText } from "../../runner/base/text.ts";
import { isPackageFile, isScript } from "../../runner/formats/cart/cart-paths.ts";
import { editInBulk } from "../project/bulk-edit.ts";
import type { Project } from "../project/project.ts";
import type { Workspace } from "../project/workspace.ts";
import { countOf } from "../ui/format.ts";
import { notify } from "../ui/notices.ts";
import { monaco } from "./monaco.ts";
import { readText, type TextModels } from "./text-models.ts";

const FORMAT_ACTION = "editor.action.formatDocument";

function loadPrettier(): Promise<typeof import("./prettier.ts")> {
  return import("./prettier.ts").catch(() => {
    throw new ConsoleError("The formatter could not be fetched. Check the connection, and reload the page.");
  });
}

/** Makes Prettier Monaco's formatter of scripts. Monaco has its own for JSON, and keeps the cursor in place. */
export function offerFormatter(project: Project, models: TextModels): void {
  // Monaco has this key everywhere but on Linux.
  const { KeyMod, KeyCode } = monaco;
  monaco.editor.addKeybindingRule({ keybinding: KeyMod.Shift | KeyMod.Alt | KeyCode.KeyF, command: FORMAT_ACTION });
  monaco.languages.registerDocumentFormattingEditProvider(["typescript", "javascript"], {
    async provideDocumentFormattingEdits(model): Promise<monaco.languages.TextEdit[]> {
      const [path = "", text, range] = [models.pathOf(model.uri), model.getValue(), model.getFullModelRange()];
      try {
        return [{ range, text: await (await loadPrettier()).formatScript(path, text, project.files) }];
      } catch (error) {
        notify("warning", messageOf(error));
        return [];
      }
    },
  });
}

export async function formatOpenFile(editor: monaco.editor.IStandaloneCodeEditor): Promise<void> {
  const action = editor.getAction(FORMAT_ACTION);
  if (!editor.getModel() || !action?.isSupported()) return notify("info", "Open a script or a JSON file to format it.");
  editor.focus();
  await action.run();
}

/** A script that cannot be formatted is left as it is, and named. */
export async function formatAllScripts(workspace: Workspace): Promise<void> {
  const { formatScript } = await loadPrettier();
  const { project } = workspace;
  const { files } = project;
  const [formatted, problems] = [new Map<string, Uint8Array>(), new Set<string>()];
  for (const [path, bytes] of files) {
    if (!isScript(path) || isPackageFile(path)) continue;
    try {
      const text = readText(path, bytes);
      const tidy = await formatScript(path, text, files);
      if (tidy !== text) formatted.set(path, encodeText(tidy));
    } catch (error) {
      problems.add(messageOf(error));
    }
  }
  if (problems.size > 0) notify("warning", [...problems].join("\n"));
  if (formatted.size === 0) return notify("info", "There was nothing to format.");
  await editInBulk(workspace, "Before formatting", () => {
    // What has been typed meanwhile wins.
    const edits = new Map([...formatted].filter(([path]) => project.files.get(path) === files.get(path)));
    project.edit(edits);
    return `Formatted ${countOf(edits.size, "file")}.`;
  });
}

import type { Command } from "commander";
import { EditedFolder } from "../../serve/edited-folder.ts";
import { openBrowser } from "../../serve/open-browser.ts";
import { addPortOption, type ServerFlags } from "../../serve/port-option.ts";
import { folderRoutes } from "../../serve/routes.ts";
import { serveSite } from "../../serve/server.ts";
import { printLine, printWarning } from "../terminal.ts";

async function edit(path: string | undefined, { port, open, tests }: ServerFlags & { tests: boolean }): Promise<void> {
  const folder = path === undefined ? undefined : new EditedFolder(path, printWarning);
  // A folder that cannot be served is better refused here than in the browser.
  await folder?.list();
  const { url } = await serveSite({ port, handle: folder && folderRoutes(folder, { runsTests: tests }) });
  printLine(folder ? `Editing ${path} at ${url}` : `The editor is at ${url}`);
  printLine("Press Ctrl+C to stop.");
  if (open) openBrowser(url);
}

export function addEditCommand(program: Command): void {
  const command = program
    .command("edit")
    .description("open the editor, to change a game while it runs")
    .argument("[folder]", "a cart's folder to edit on disk; without it, projects are kept in the browser");
  addPortOption(command).option("--no-tests", "do not let the editor run the folder's tests").action(edit);
}

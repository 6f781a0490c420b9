import { messageOf } from "../../runner/formats/errors.ts";
import { FOLDER_PARAMETER } from "../../runner/formats/folder-protocol.ts";
import { openAsProject } from "../files/incoming.ts";
import { listProjects } from "../storage/browser-store.ts";
import { notify } from "../ui/notices.ts";
import { readSetting } from "../ui/settings.ts";
import type { Workbench } from "../workbench.ts";
import { blankCart, firstVisitCart } from "./templates.ts";
import { showWelcome } from "./welcome.ts";
import { LAST_PROJECT_SETTING, PROJECT_PARAMETER, type Workspace } from "./workspace.ts";

async function openEarlierWork(workspace: Workspace): Promise<boolean> {
  const query = new URLSearchParams(location.search);
  if (query.has(FOLDER_PARAMETER)) return workspace.openFolder();
  for (const id of [query.get(PROJECT_PARAMETER), readSetting(LAST_PROJECT_SETTING)]) {
    if (id && (await workspace.open(id))) return true;
  }
  const [latest] = await listProjects();
  return latest !== undefined && workspace.open(latest.id);
}

/** Opens what the address names, else the last project, else an example. */
export async function openStartingProject(workbench: Workbench): Promise<void> {
  const { workspace, game } = workbench;
  const { store } = workspace;
  try {
    if (await openEarlierWork(workspace)) return game.player.focus();
  } catch (error) {
    notify("warning", `Earlier work could not be opened: ${messageOf(error)}.`);
  }
  const cart = await firstVisitCart().catch(blankCart);
  // A cart may have been dropped in the meantime.
  if (workspace.store !== store) return;
  await openAsProject(workbench, cart);
  showWelcome(workbench);
}

import { messageOf } from "../../runner/base/errors.ts";
import { openCart } from "../../runner/formats/cart/cart.ts";
import { readShareLink, SHARED_NAME } from "../../runner/formats/cart/share-link.ts";
import { SHARE_PREFIX } from "../../runner/formats/cart/share-prefix.ts";
import { FOLDER_PARAMETER } from "../../runner/site/folder-protocol.ts";
import { openAsProject } from "../files/incoming.ts";
import type { Parts } from "../parts.ts";
import { listProjects } from "../storage/browser-store.ts";
import { notify } from "../ui/notices.ts";
import { readSetting } from "../ui/settings.ts";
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

/** Opens the cart of a share link as a new project, and tells whether the address had one. */
export async function openSharedCart(parts: Parts<"workspace" | "game">): Promise<boolean> {
  if (!location.hash.startsWith(SHARE_PREFIX)) return false;
  try {
    await openAsProject(parts, openCart(readShareLink(location.hash), SHARED_NAME));
    return true;
  } catch (error) {
    notify("error", messageOf(error));
    return false;
  }
}

/** Opens what the address names, else the last project, else an example. */
export async function openStartingProject(parts: Parts<"workspace" | "game" | "documents">): Promise<void> {
  const { workspace, game } = parts;
  const { store } = workspace;
  if (await openSharedCart(parts)) return;
  try {
    if (await openEarlierWork(workspace)) return game.player.focus();
  } catch (error) {
    notify("warning", `Earlier work could not be opened: ${messageOf(error)}.`);
  }
  const cart = await firstVisitCart().catch(blankCart);
  // A cart may have been dropped in the meantime.
  if (workspace.store !== store) return;
  await openAsProject(parts, cart);
  showWelcome(parts);
}

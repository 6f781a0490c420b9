import { FOLDER_PARAMETER } from "../runner/site/folder-protocol.ts";
import { keepOffline } from "../runner/web/keep-offline.ts";
import { offerImportFix } from "./code/import-fix.ts";
import { followPageTheme } from "./code/themes.ts";
import { configureTypeScript } from "./code/typescript-setup.ts";
import { bindShortcuts } from "./commands/command.ts";
import { COMMANDS } from "./commands/index.ts";
import { acceptDrops } from "./files/incoming.ts";
import { openSharedCart, openStartingProject } from "./project/startup.ts";
import { attempt } from "./ui/notices.ts";
import { startTheme } from "./ui/theme.ts";
import { Workbench } from "./workbench.ts";

/** Copying the whole site waits until the editor has fetched what it needs to start. */
const OFFLINE_DELAY_MS = 2000;

startTheme();
followPageTheme();
configureTypeScript();
offerImportFix();

const workbench = new Workbench(document.body);
bindShortcuts(COMMANDS, workbench);
acceptDrops(workbench);
addEventListener("hashchange", () => openSharedCart(workbench));

void attempt(() => openStartingProject(workbench)).then(() => {
  // A folder that `smelt edit` serves is out of reach without its server anyway.
  if (!new URLSearchParams(location.search).has(FOLDER_PARAMETER)) setTimeout(keepOffline, OFFLINE_DELAY_MS);
});

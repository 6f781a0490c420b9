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

startTheme();
followPageTheme();
configureTypeScript();
offerImportFix();

const workbench = new Workbench(document.body);
bindShortcuts(COMMANDS, workbench);
acceptDrops(workbench);
addEventListener("hashchange", () => openSharedCart(workbench));

void attempt(() => openStartingProject(workbench));

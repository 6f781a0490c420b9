// Brings the third-party notices in the root up to date with the build.
import { copyFileSync } from "node:fs";
import { fromRoot } from "./build/target.ts";
import { buildTargets } from "./build/targets.ts";
import { NOTICES_FILE } from "./notices/notices.ts";

await buildTargets(["notices"]);
copyFileSync(fromRoot(`dist/site/${NOTICES_FILE}`), fromRoot(NOTICES_FILE));

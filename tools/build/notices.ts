import { writeFileSync } from "node:fs";
import { NOTICES_FILE, noticesFor } from "../notices/notices.ts";
import { recordedPackages } from "./bundle.ts";
import { node } from "./node.ts";
import { editor } from "./site/editor.ts";
import { exportTemplate } from "./site/export-template.ts";
import { fromRoot, type Target } from "./target.ts";

/** The licences of all that is bundled. `npm run notices` copies them to the root. */
export const notices: Target = {
  name: "notices",
  sources: ["carts", "editor", "runner", "sdk", "tools/notices", "LICENSE"],
  needs: [node, exportTemplate, editor],
  async build(): Promise<void> {
    writeFileSync(fromRoot(`dist/site/${NOTICES_FILE}`), noticesFor("SMELT Console", recordedPackages()));
  },
};

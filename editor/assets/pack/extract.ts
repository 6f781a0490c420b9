import type { FileMap } from "../../../runner/base/paths.ts";
import { countOf } from "../../ui/format.ts";
import { notify } from "../../ui/notices.ts";
import type { ProjectAccess } from "../asset-view.ts";

/** Copies files out of a pack into the project, replacing none. */
export function extract(project: ProjectAccess, files: FileMap): void {
  // A name with a leading dot would be left out of the cart, and of a folder on disk. None may lead out of it.
  const visible = (path: string): string => path.replace(/^([a-z]:)?(\/|(\.\.\/)+)/i, "").replace(/(^|\/)\./g, "$1_");
  const paths = [...files].map(([path, bytes]) => project.create(visible(path), bytes.slice()));
  const what = paths.length === 1 ? paths[0] : countOf(paths.length, "file");
  notify("info", `Extracted ${what} into the project.`, { label: "Open", run: () => project.open(paths[0]) });
}

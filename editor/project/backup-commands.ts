import { messageOf } from "../../runner/base/errors.ts";
import { decodeBackup, encodeBackup } from "../../runner/formats/storage/backup.ts";
import { el } from "../../runner/web/dom.ts";
import { download } from "../../runner/web/download.ts";
import { askForLastingStorage } from "../../runner/web/lasting-storage.ts";
import type { Parts } from "../parts.ts";
import { gatherBackup, restoreProject, storedSaves } from "../storage/backups.ts";
import { choose } from "../ui/dialog.ts";
import { countOf } from "../ui/format.ts";
import { attempt, notify } from "../ui/notices.ts";

const [KEEP, REPLACE] = ["Keep this browser’s", "Use the backup’s"];

export async function downloadBackup({ workspace }: Parts<"workspace">): Promise<void> {
  if (!(await workspace.save())) notify("warning", `The backup lacks the unsaved changes to “${workspace.name}”.`);
  const backup = await gatherBackup();
  const name = `smelt-backup-${new Date().toISOString().slice(0, 10)}.zip`;
  download(name, encodeBackup(backup));
  const projects = countOf(backup.projects.length, "project");
  notify("info", `${name} holds ${projects} with history, and all saves. Keep it outside this browser.`);
}

/** The saves to store. Undefined if the user backs out. */
async function chooseSaves(saves: ReadonlyMap<string, string>): Promise<[string, string][] | undefined> {
  const present = storedSaves();
  const wanted = [...saves].filter(([key, text]) => present.get(key) !== text);
  const missing = wanted.filter(([key]) => !present.has(key));
  if (missing.length === wanted.length) return wanted;
  const question =
    "Some games have other saves or settings in this browser than in the backup. Projects are never replaced.";
  const answer = await choose("Restore a backup", question, [KEEP, REPLACE]);
  if (answer === undefined) return undefined;
  return answer === REPLACE ? wanted : missing;
}

export async function restoreBackup({ workspace }: Parts<"workspace">, bytes: Uint8Array, name: string): Promise<void> {
  const backup = decodeBackup(bytes, name);
  const saves = await chooseSaves(backup.saves);
  if (!saves) return;
  await workspace.save();
  void askForLastingStorage();
  const counts = { restored: 0, copied: 0, present: 0 };
  const failed = (what: string, error: unknown): void => notify("error", `${what} not restored: ${messageOf(error)}`);
  for (const project of backup.projects) {
    try {
      counts[await restoreProject(project)]++;
    } catch (error) {
      failed(`“${project.name}” was`, error);
    }
  }
  let savesRestored = 0;
  for (const [key, text] of saves) {
    try {
      localStorage.setItem(key, text);
      savesRestored++;
    } catch (error) {
      failed("Some saves were", error);
    }
  }
  const report = [
    `Restored ${countOf(counts.restored + counts.copied, "project")} and ${countOf(savesRestored, "save")}.`,
    counts.copied > 0 && `${counts.copied} had changed here, and came back as a copy.`,
    counts.present > 0 && `Already here: ${countOf(counts.present, "project")}.`,
  ];
  notify("info", report.filter(Boolean).join(" "));
}

/** `onDone` may show the projects. A backup can be larger than anything else that the editor opens. */
export function chooseBackup(parts: Parts<"workspace">, onDone: () => unknown): void {
  const input = el("input", { type: "file", accept: ".zip" });
  input.onchange = () =>
    attempt(async () => {
      for (const file of input.files ?? [])
        await restoreBackup(parts, new Uint8Array(await file.arrayBuffer()), file.name);
      await onDone();
    });
  input.click();
}

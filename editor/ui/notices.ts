import { messageOf } from "../../runner/base/errors.ts";
import { button, el } from "../../runner/web/dom.ts";
import { icon, iconButton } from "./icons.ts";

export interface NoticeAction {
  readonly label: string;
  run(): void;
}

const INFO_MS = 5000;
const MAX_NOTICES = 4;

export const noticeArea = el("div", { className: "notices", role: "region", ariaLabel: "Notices" });

/** Shows a message in the corner. Warnings and errors stay until they are dismissed. */
export function notify(kind: "info" | "warning" | "error", text: string, ...actions: NoticeAction[]): void {
  const buttons = actions.map(({ label, run }) =>
    button(label, () => {
      notice.remove();
      run();
    }),
  );
  const notice = el(
    "div",
    { className: `notice ${kind}`, role: kind === "info" ? "status" : "alert" },
    icon(kind),
    el("div", {}, el("p", {}, text), ...buttons),
    iconButton("close", "Dismiss", () => notice.remove()),
  );
  [...noticeArea.children].find((other) => other.textContent === notice.textContent)?.remove();
  noticeArea.append(notice);
  if (noticeArea.children.length > MAX_NOTICES) noticeArea.firstElementChild?.remove();
  if (kind === "info") setTimeout(() => notice.remove(), INFO_MS);
}

/** Runs what the user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notify("error", messageOf(error));
  }
}

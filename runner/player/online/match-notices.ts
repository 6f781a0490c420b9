import type { Roster } from "../../net/protocol/messages.ts";
import { el } from "../../web/dom.ts";
import { type Actions, card, endNotice, faultNotice, pill } from "../view/notices.ts";
import type { View } from "../view/view.ts";
import { nameOf } from "./match-bar.ts";
import type { MatchCore } from "./match-core.ts";
import type { MatchState } from "./match-state.ts";

export interface NoticeActions {
  saveReplay(): void;
  leave(): void;
}

const LAST_LINES = 200;
const LAST_LINE_LENGTH = 400;

function progressPill(text: string, percent: number): HTMLElement {
  const notice = pill(`${text} ${percent}%`);
  notice.append(el("progress", { max: 100, value: percent }));
  return notice;
}

/** What has happened to whom, as a line for a toast. */
function newsOf(before: Roster, roster: Roster): string | undefined {
  for (const [seat, now] of roster.seats.entries()) {
    const was = before.seats[seat];
    if (seat === roster.yours) continue;
    if (now && (!was || was.state === "dropped") && now.state !== "dropped")
      return `${nameOf(roster, seat)} has ${was ? "come back" : "joined"}`;
    if (was && was.state !== "dropped" && !now) return `${nameOf(before, seat)} has left`;
    if (was?.state !== "dropped" && now?.state === "dropped") return `${nameOf(roster, seat)} has dropped`;
  }
  return undefined;
}

function welcomeFor({ yours }: Roster): string {
  if (yours === null) return "You are watching";
  const keys = yours > 0 && matchMedia("(hover: hover)").matches ? ". Play with the arrows, Z and X, or a gamepad" : "";
  return `You are player ${yours + 1}${keys}`;
}

/** Lays the notice that suits the match over the game, and tells of comings and goings. */
export function followMatch(core: MatchCore, view: View, { saveReplay, leave }: NoticeActions): void {
  let lastLines: string[] = [];
  let welcomed: Roster["yours"] | undefined;

  function noticeOf({ phase, percent, fault, failure = "", manifest }: MatchState): HTMLElement | undefined {
    const actions: Actions = { Leave: leave, ...(manifest && core.canSave ? { "Save the replay": saveReplay } : {}) };
    if (fault) return faultNotice(fault, actions);
    if (phase === "ended") return endNotice(lastLines, actions);
    if (phase === "failed")
      return card(
        true,
        manifest ? "You are out of the match" : "The match cannot begin",
        [el("p", {}, failure)],
        actions,
      );
    if (phase === "downloading") return progressPill("Getting the cart…", percent);
    if (phase === "catchingUp") return progressPill("Catching up…", percent);
    if (phase === "reconnecting") return pill("The connection was lost. Trying again…");
    return phase === "playing" ? undefined : pill(phase === "starting" ? "Starting…" : "Connecting…");
  }

  function reportDifference({ difference, roster }: MatchState): void {
    if (!difference) return;
    const { seat, frame, what } = difference;
    const text = `At frame ${frame}, your game and ${nameOf(roster, seat)}'s differ in ${what}. A replay from each of you will show why.`;
    const report: HTMLElement = card(true, "The match is out of step", [el("p", {}, text)], {
      "Save the replay": saveReplay,
      "Play on": () => [report.remove(), view.focus()],
    });
    report.classList.add("difference");
    view.frame.append(report);
  }

  core.on("log", (entries) => {
    lastLines = [...lastLines, ...entries.map(({ text }) => text.slice(0, LAST_LINE_LENGTH))].slice(-LAST_LINES);
  });
  core.changed.listen((before) => {
    const { state } = core;
    const { phase, percent, roster } = state;
    if (phase !== before.phase || percent !== before.percent || phase === "connecting")
      view.showStatus(core.status, noticeOf(state));
    if (!before.difference) reportDifference(state);
    if (phase !== "playing") return;
    const news = welcomed === roster.yours ? newsOf(before.roster, roster) : welcomeFor(roster);
    welcomed = roster.yours;
    if (news) view.toast(news);
  });
}

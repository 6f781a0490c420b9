import type { Excerpt } from "../../compile/excerpt.ts";
import { type Fault, type FaultKind, placeOf } from "../../console/fault.ts";
import { button, el } from "../../web/dom.ts";
import type { LoadFailure } from "../protocol.ts";
import type { Problem } from "../types.ts";

/** What a notice offers to do, by label. The first is the main one. */
export type Actions = Readonly<Record<string, () => void>>;

const FAULT_HEADINGS: Readonly<Record<FaultKind, string>> = {
  error: "The cart stopped with an error",
  timeout: "The cart stopped responding",
  memory: "The cart ran out of memory",
  stack: "The cart overflowed its stack",
  limit: "The cart went over a limit",
};
const MAX_LISTED = 8;

export function card(
  isBad: boolean,
  heading: string,
  body: readonly (Node | false)[],
  actions: Actions = {},
): HTMLElement {
  const buttons = Object.entries(actions).map(([label, act]) => button(label, act));
  return el(
    "section",
    { className: isBad ? "card bad" : "card", role: isBad ? "alert" : "status" },
    el("h2", {}, heading),
    ...body,
    el("div", { className: "actions" }, ...buttons),
  );
}

/** The line wraps, so that the marked word is in view however narrow the box. */
function describePlace(place: string, { sourceLine, caret }: Excerpt): Node[] {
  const heading = el("div", { className: "place" }, place);
  if (sourceLine.trim() === "") return [heading];
  const [, word = "", rest = ""] = /^(\.?[\p{ID_Continue}$]+|.?)(.*)/su.exec(sourceLine.slice(caret)) ?? [];
  const before = sourceLine.slice(0, caret).trimStart();
  return [heading, el("pre", { className: "excerpt" }, before, el("mark", {}, word || " "), rest)];
}

export function pill(text: string): HTMLElement {
  return el("div", { className: "pill", role: "status" }, text);
}

export function faultNotice(fault: Fault, actions: Actions): HTMLElement {
  const { kind, message, stack, frame } = fault;
  const calls = stack.slice(0, MAX_LISTED).map((call) => `at ${call.name} (${placeOf(call)})`);
  const body = [
    el("p", {}, message),
    ...(stack.length > 0 ? describePlace(placeOf(stack[0]), fault) : []),
    el("p", { className: "trace" }, [...calls, frame > 0 ? `in frame ${frame}` : "during start-up"].join("\n")),
  ];
  return card(true, FAULT_HEADINGS[kind], body, actions);
}

export function endNotice(lastLines: readonly string[], actions: Actions): HTMLElement {
  return card(false, "The cart has ended", [lastLines.length > 0 && el("pre", {}, lastLines.join("\n"))], actions);
}

export function savesQuestion(ownerTitle: string, answer: (mayShare: boolean) => void): HTMLElement {
  const text =
    `This cart asks for the saves that “${ownerTitle}” keeps in this browser, and it has not used them before. ` +
    "If it is a new version of that game, let it. It can then read, change and erase them.";
  return card(false, "Continue with your saves?", [el("p", {}, text)], {
    "Use my saves": () => answer(true),
    "Keep them apart": () => answer(false),
  });
}

function describeProblem(problem: Problem): Node[] {
  const { file, line, column, message } = problem;
  const place = line > 0 ? `${file}:${line}:${column}` : file;
  return [el("p", {}, message), ...describePlace(place, problem)];
}

export function failureNotice({ message, problems, files }: LoadFailure): HTMLElement {
  if (problems) return card(true, "The cart does not compile", problems.slice(0, MAX_LISTED).flatMap(describeProblem));
  if (!files) return card(true, "This file cannot be played", [el("p", {}, message)]);
  const width = Math.max(...files.map(({ path }) => path.length));
  const rows = files.map(({ path, size }) => `${path.padEnd(width)} ${size.toLocaleString("en").padStart(11)} bytes`);
  const listing = rows.length > 0 && el("pre", {}, rows.join("\n"));
  return card(false, "This is not a cart", [el("p", {}, message), listing]);
}

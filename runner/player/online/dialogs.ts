import { encode } from "uqr";
import { RELAY_EXAMPLE, readRelayAddress } from "../../formats/cart/relay-address.ts";
import { NET } from "../../net/protocol/limits.ts";
import { button, type Child, copyField, el, svgPath } from "../../web/dom.ts";
import { isLoopback, isReachable } from "./addresses.ts";

export interface HostQuestion {
  readonly title: string;
  readonly name: string;
  readonly relay: string;
  /** Whether the page can reach that relay and no other. */
  readonly isRelayFixed: boolean;
  readonly hasSaves: boolean;
  readonly remark?: string;
  /** Why the last try failed. */
  readonly problem?: string;
}

const QUIET_ZONE = 3;
const INSECURE = "A page on HTTPS can only reach a relay that is on HTTPS too.";
const KEYS = [
  ["Arrows, W A S D", "Direction pad and left stick"],
  ["Z, X", "A, B"],
  ["Space, C", "X, Y"],
  ["Shift, Ctrl", "Left shoulder, left trigger"],
  ["Enter, Esc", "Start, Select"],
];

/** Resolves to the value of the button that submitted it, or "" if it was dismissed. */
function showDialog(parent: Element, heading: string, form: HTMLFormElement): Promise<string> {
  const dialog = el("dialog", { className: "card", ariaLabel: heading }, el("h2", {}, heading), form);
  parent.appendChild(dialog).showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

function formOf(content: readonly Child[], ...actions: Child[]): HTMLFormElement {
  return el("form", { method: "dialog" }, ...content, el("div", { className: "actions" }, ...actions));
}

function submit(label: string, value = ""): HTMLButtonElement {
  return el("button", { value, formNoValidate: value === "" }, label);
}

function nameField(value: string): HTMLInputElement {
  return el("input", {
    value,
    maxLength: NET.nameLength,
    placeholder: "Optional",
    attributes: { autocomplete: "nickname" },
  });
}

function serverOf(relay: string): HTMLElement {
  return el("strong", {}, new URL(relay).host);
}

/** Undefined if the user thinks better of it. */
export async function askToHost(
  parent: Element,
  question: HostQuestion,
): Promise<{ name: string; relay: string } | undefined> {
  const { title, isRelayFixed, hasSaves, remark, problem = "" } = question;
  const name = nameField(question.name);
  const address = el("input", {
    value: question.relay,
    placeholder: RELAY_EXAMPLE,
    inputMode: "url",
    spellcheck: false,
  });
  const check = (): void => {
    const relay = readRelayAddress(address.value);
    address.setCustomValidity(
      relay ? (isReachable(relay) ? "" : INSECURE) : `Give an address such as ${RELAY_EXAMPLE}`,
    );
  };
  address.addEventListener("input", check);
  check();
  const sent = hasSaves ? "The cart, its settings and your saves for it go" : "The cart and its settings go";
  const content = [
    el(
      "p",
      {},
      "Start ",
      el("strong", {}, el("bdi", {}, title)),
      " afresh, and get a link for up to three friends to play and more to watch.",
    ),
    remark !== undefined && el("p", {}, remark),
    el("label", {}, "Your name", name),
    !isRelayFixed && el("label", {}, "Relay", address),
    !question.relay &&
      el(
        "p",
        {},
        "A relay is the server that passes everyone's input on. Run one with ",
        el("code", {}, "npx smelt relay"),
        ".",
      ),
    el(
      "p",
      {},
      `${sent} to `,
      isRelayFixed ? serverOf(question.relay) : "the relay",
      ", and to everyone who has the link.",
    ),
    el("p", { role: "alert" }, problem),
  ];
  const answer = await showDialog(
    parent,
    "Play together",
    formOf(content, submit("Get a link", "host"), submit("Cancel")),
  );
  const relay = readRelayAddress(address.value);
  return answer && relay ? { name: name.value, relay } : undefined;
}

export async function askToJoin(
  parent: Element,
  relay: string,
  usualName: string,
): Promise<{ name: string; plays: boolean } | undefined> {
  const name = nameField(usualName);
  const content = [
    el(
      "p",
      {},
      "This connects you to the server at ",
      serverOf(relay),
      ". Whoever runs it sees your IP address. They and the other players see your name, and all that you press or type in the game.",
    ),
    el("p", {}, "The game runs in a sandbox, and your own saves are not touched."),
    relay.startsWith("http:") && !isLoopback(relay) && el("p", {}, "The connection is not encrypted."),
    el("label", {}, "Your name", name),
  ];
  const join = submit("Join", "play");
  // A phone's keyboard would cover what there is to read.
  join.autofocus = true;
  const answer = await showDialog(
    parent,
    "Join a match",
    formOf(content, join, submit("Just watch", "watch"), submit("Cancel")),
  );
  return answer ? { name: name.value, plays: answer === "play" } : undefined;
}

function qrCode(text: string): SVGSVGElement {
  const { data, size } = encode(text, { ecc: "M", border: QUIET_ZONE });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return svgPath("qr", `0 0 ${size} ${size}`, squares.join(""));
}

export function showInvite(parent: Element, link: string, relay: string): Promise<unknown> {
  const field = el("input", { className: "link", readOnly: true, value: link, ariaLabel: "Link" });
  field.addEventListener("focus", () => field.select());
  const copy: HTMLElement = button("Copy the link", () => copyField(field, copy));
  copy.autofocus = true;
  const share = "share" in navigator && button("Share…", () => navigator.share({ url: link }).catch(() => {}));
  const reach = isLoopback(relay)
    ? el(
        "p",
        {},
        "Only this computer can reach this relay. For your network, run ",
        el("code", {}, "smelt relay --host 0.0.0.0"),
        ".",
      )
    : el("p", {}, "Anyone who has it can join. The first four play, and the rest watch.");
  const content = [el("p", {}, "Send the link, or let them scan the code."), qrCode(link), field, reach];
  return showDialog(parent, "Invite your friends", formOf(content, copy, share, submit("Play")));
}

export function showKeys(parent: Element): Promise<unknown> {
  const content = [
    el("p", {}, "Your keyboard, gamepad and touch controls all work your own gamepad in the game."),
    el("dl", {}, ...KEYS.flatMap(([keys, buttons]) => [el("dt", {}, keys), el("dd", {}, buttons)])),
    el("p", {}, "In a game that does not tell its players apart, everyone shares the keyboard and the mouse."),
  ];
  return showDialog(parent, "Keys", formOf(content, submit("Close")));
}

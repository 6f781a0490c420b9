import { ConsoleError, messageOf } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { isPack } from "../../formats/archive/dtp.ts";
import { isGzip } from "../../formats/archive/inflate.ts";
import { isZip } from "../../formats/archive/zip.ts";
import { HOST_FRAGMENT, JOIN_PREFIX, SHARE_PREFIX } from "../../formats/cart/share-prefix.ts";
import { isReplay } from "../../formats/replay/replay.ts";
import { isMidi, VISUALISER } from "../../formats/sound/midi.ts";
import { SHELF_FOLDER, type ShelfEntry } from "../../site/shelf.ts";
import { el, part } from "../../web/dom.ts";
import { type Picked, pickCart, readChosenFiles, readDroppedFiles } from "../../web/dropped-files.ts";
import { fetchBytes, readShelf } from "../../web/fetch.ts";
import type { Match } from "../online/together.ts";
import { Player } from "../player.ts";

const PRODUCT = "SMELT Console";

const { body } = document;
const site = new URL("..", location.href);
const message = part("message", HTMLElement);
const resume = part("resume", HTMLElement);
const share = part("share", HTMLButtonElement);
const together = part("together", HTMLButtonElement);
const editorLink = part("editor", HTMLAnchorElement);
const fileInput = part("file", HTMLInputElement);
const folderInput = part("folder", HTMLInputElement);
const player = new Player(part("game", HTMLElement), {
  site,
  menu: [{ label: "Play together", run: () => playTogether() }],
});
let latestRequest = 0;
let match: Match | undefined;

function shelfItem({ title, description, cart, thumbnail }: ShelfEntry): HTMLElement {
  const address = `../${cart.slice(site.href.length)}`;
  const link = el(
    "a",
    { href: `?cart=${address}` },
    el("img", { src: thumbnail, alt: "", loading: "lazy" }),
    el("h3", {}, title),
    el("p", {}, description),
  );
  onPlainClick(link, () => {
    history.pushState(null, "", link.href);
    followAddress();
  });
  return el("li", {}, link);
}

/** A click with a modifier key stays the browser's, to open a new tab. */
function onPlainClick(target: HTMLElement, act: () => void): void {
  target.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    act();
  });
}

async function showShelf(): Promise<void> {
  // A site may be put up without the examples.
  const entries = await readShelf(site).catch(() => []);
  part("shelf", HTMLElement).replaceChildren(...entries.map(shelfItem));
  part("examples", HTMLElement).hidden = entries.length === 0;
}

function showHome(): void {
  body.dataset.view = "home";
  match?.leave();
  player.pause();
  resume.hidden = player.status === "empty" || player.status === "failed";
  showShelf();
}

function showGame(): void {
  body.dataset.view = "game";
  body.classList.add("playing");
  resume.hidden = true;
  player.focus();
}

function isShareLink(): boolean {
  return location.hash.startsWith(SHARE_PREFIX);
}

function replayIn({ source }: Picked): Uint8Array | undefined {
  return source instanceof Uint8Array && isReplay(source) ? source : undefined;
}

function mayBeCart(bytes: Uint8Array): boolean {
  return isGzip(bytes) || isPack(bytes) || isZip(bytes);
}

async function play(picked: Picked, isFromFiles: boolean): Promise<void> {
  const { name, source, home, settings } = picked;
  const replay = replayIn(picked);
  if (replay && player.status === "empty") throw new ConsoleError(`${name} is a replay. Open its cart first.`);
  if (!replay && player.cart && source instanceof Uint8Array && !mayBeCart(source)) {
    throw new ConsoleError(
      `${name} is not a .dtp, a .zip, a replay or a MIDI file, and holds no cart, so the game goes on.`,
    );
  }
  const hosts = location.hash === HOST_FRAGMENT && !isFromFiles;
  match?.leave();
  showGame();
  if (replay) return player.playReplay(replay, name);
  if (isFromFiles) history.replaceState(null, "", location.pathname);
  editorLink.textContent = isShareLink() ? "Remix" : "Editor";
  editorLink.hash = isShareLink() ? location.hash : "";
  // What a link plays must be what Remix shows, so code that was compiled elsewhere is not taken from one.
  const hasStarted = await player.load(source, { ...settings, name, home, fromSource: isShareLink() });
  if (hasStarted && hosts) await playTogether();
}

/** A MIDI file is played by the shelf's visualiser. */
async function withVisualiser(picked: Picked): Promise<Picked> {
  const { name, source } = picked;
  if (!(source instanceof Uint8Array && isMidi(name, source))) return picked;
  const { file, songKey } = VISUALISER;
  const settings = { options: new Map([[songKey, name]]), files: new Map([[songKey, source]]) };
  return { ...(await fetchCart(new URL(SHELF_FOLDER + file, site).href)), settings };
}

/** Plays what is being read, unless the user has asked for something else by then. */
async function open(reading: Promise<Picked>, isFromFiles = false): Promise<void> {
  const request = ++latestRequest;
  message.textContent = "";
  try {
    const picked = await withVisualiser(await reading);
    if (request === latestRequest) await play(picked, isFromFiles);
  } catch (error) {
    message.textContent = messageOf(error);
    if (player.status === "empty") showHome();
  }
}

function openFiles(reading: Promise<FileMap>): void {
  open(reading.then(pickCart), true);
}

async function fetchCart(address: string): Promise<Picked> {
  const source = await fetchBytes(address);
  const { protocol, href, pathname } = new URL(address, location.href);
  // A data: address is the cart itself, and no place that a later version could come from.
  return { name: pathname.split("/").at(-1) || "cart", source, home: protocol.startsWith("http") ? href : undefined };
}

async function readSharedCart(link: string): Promise<Picked> {
  return (await import("./sharing.ts")).pickSharedCart(link);
}

/** Hosts a match of the running cart, or takes up an invitation. */
async function playTogether(invitation?: string): Promise<void> {
  try {
    const { hostMatch, joinMatch } = await import("../online/together.ts");
    const options = { site, ownsAddress: true, onTitle: showTitle, onLeft: leftMatch };
    match = invitation ? joinMatch(player, invitation, options) : await hostMatch(player, options);
  } catch (error) {
    message.textContent = messageOf(error);
    if (player.status === "empty") showHome();
  }
}

function leftMatch(): void {
  match = undefined;
  showTitle(player.title);
  if (player.status === "empty") showHome();
}

function showTitle(title: string): void {
  part("title", HTMLElement).textContent = title;
  document.title = title ? `${title} · ${PRODUCT}` : PRODUCT;
}

function followAddress(): void {
  const { hash, href } = location;
  if (hash.startsWith(JOIN_PREFIX)) {
    latestRequest++;
    showGame();
    void playTogether(href);
    return;
  }
  const address = new URLSearchParams(location.search).get("cart");
  const reading = isShareLink() ? readSharedCart(location.hash) : address && fetchCart(address);
  if (reading) {
    showGame();
    open(reading);
  } else showHome();
}

/** A link that names another host, or its sender's own computer, holds its cart all the same. */
function followPastedLink(event: ClipboardEvent): void {
  const [, data] = event.clipboardData?.getData("text").split(SHARE_PREFIX) ?? [];
  if (data === undefined || event.composedPath()[0] instanceof HTMLInputElement) return;
  if (player.hasLongRun && !confirm("Open the pasted link, and end the game that you are playing?")) return;
  history.pushState(null, "", location.pathname + SHARE_PREFIX + data);
  followAddress();
}

async function shareCart(): Promise<void> {
  try {
    const { showShareDialog } = await import("./sharing.ts");
    if (player.cart) showShareDialog(player.cart, () => player.focus());
  } catch (error) {
    message.textContent = messageOf(error);
  }
}

function acceptDrops(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  window.addEventListener("dragover", (event) => {
    event.preventDefault();
    body.classList.toggle("dragging", hasFiles(event));
  });
  window.addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) body.classList.remove("dragging");
  });
  window.addEventListener("drop", (event) => {
    event.preventDefault();
    body.classList.remove("dragging");
    if (event.dataTransfer && hasFiles(event)) openFiles(readDroppedFiles(event.dataTransfer));
  });
}

function acceptChoices(input: HTMLInputElement, ...openerIds: string[]): void {
  for (const id of openerIds) part(id, HTMLElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files?.length) openFiles(readChosenFiles(input.files));
    input.value = "";
  });
}

// A player has no use for warnings, but the cart's author may look for them here.
player.on("log", (entries) => {
  for (const { stream, text } of entries) if (stream === "warning") console.warn("%s", text);
});
player.on("title", showTitle);
player.on("status", () => {
  share.hidden = together.hidden = !player.cart;
});
share.addEventListener("click", shareCart);
together.addEventListener("click", () => playTogether());
onPlainClick(part("home", HTMLElement), showHome);
resume.addEventListener("click", () => {
  showGame();
  player.resume();
});
window.addEventListener("pointerdown", ({ target }) => {
  if (target !== message) message.textContent = "";
});
window.addEventListener("popstate", followAddress);
window.addEventListener("paste", followPastedLink);
body.classList.toggle("embedded", window.self !== window.top);
acceptDrops();
acceptChoices(fileInput, "open", "choose-file");
acceptChoices(folderInput, "choose-folder");
followAddress();

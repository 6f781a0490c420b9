import { ConsoleError, messageOf } from "../../formats/errors.ts";
import type { FileMap } from "../../formats/paths.ts";
import { isReplay } from "../../formats/replay.ts";
import type { ShelfEntry } from "../../formats/shelf.ts";
import { type Picked, pickCart, readChosenFiles, readDroppedFiles } from "../dropped-files.ts";
import { fetchBytes } from "../fetch.ts";
import { Player } from "../player.ts";
import { readShelf } from "../shelf.ts";
import { element } from "../view/dom.ts";

const PRODUCT = "SMELT Console";

function part<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`index.html has no #${id}`);
}

const { body } = document;
const site = new URL("..", location.href);
const message = part("message", HTMLElement);
const resume = part("resume", HTMLElement);
const fileInput = part("file", HTMLInputElement);
const folderInput = part("folder", HTMLInputElement);
const player = new Player(part("game", HTMLElement), { site });
let latestRequest = 0;

function shelfItem({ title, description, cart, thumbnail }: ShelfEntry): HTMLElement {
  const address = `../${cart.slice(site.href.length)}`;
  const link = element(
    "a",
    { href: `?cart=${address}` },
    element("img", { src: thumbnail, alt: "", loading: "lazy" }),
    element("h3", {}, title),
    element("p", {}, description),
  );
  onPlainClick(link, () => {
    history.pushState(null, "", link.href);
    followAddress();
  });
  return element("li", {}, link);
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

function replayIn({ source }: Picked): Uint8Array | undefined {
  return source instanceof Uint8Array && isReplay(source) ? source : undefined;
}

async function play(picked: Picked): Promise<void> {
  const { name, source } = picked;
  const replay = replayIn(picked);
  if (replay && player.status === "empty") throw new ConsoleError(`${name} is a replay. Open its cart first.`);
  showGame();
  await (replay ? player.playReplay(replay, name) : player.load(source, { name }));
}

/** Plays what is being read, unless the user has asked for something else by then. */
async function open(reading: Promise<Picked>): Promise<void> {
  const request = ++latestRequest;
  message.textContent = "";
  try {
    const picked = await reading;
    if (request === latestRequest) await play(picked);
  } catch (error) {
    message.textContent = messageOf(error);
    if (player.status === "empty") showHome();
  }
}

function openFiles(reading: Promise<FileMap>): void {
  const forgetAddress = (picked: Picked): Picked => {
    if (!replayIn(picked)) history.replaceState(null, "", location.pathname);
    return picked;
  };
  open(reading.then(pickCart).then(forgetAddress));
}

async function fetchCart(address: string): Promise<Picked> {
  const source = await fetchBytes(address);
  return { name: new URL(address, location.href).pathname.split("/").at(-1) || "cart", source };
}

function followAddress(): void {
  const address = new URLSearchParams(location.search).get("cart");
  if (address) {
    showGame();
    open(fetchCart(address));
  } else showHome();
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

player.on("title", (title) => {
  part("title", HTMLElement).textContent = title;
  document.title = title ? `${title} · ${PRODUCT}` : PRODUCT;
});
onPlainClick(part("home", HTMLElement), showHome);
resume.addEventListener("click", () => {
  showGame();
  player.resume();
});
window.addEventListener("pointerdown", ({ target }) => {
  if (target !== message) message.textContent = "";
});
window.addEventListener("popstate", followAddress);
body.classList.toggle("embedded", window.self !== window.top);
acceptDrops();
acceptChoices(fileInput, "open", "choose-file");
acceptChoices(folderInput, "choose-folder");
followAddress();

// An exported page, which carries the console, one cart and that cart's features as base64.

import { decodeBase64 } from "../../base/base64.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { type Pack, packFiles, readPack } from "../../formats/archive/dtp.ts";
import { FEATURES_FOLDER, HOST_SCRIPT } from "../../formats/cart/feature-paths.ts";
import { part } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import { keepOffline } from "../../web/keep-offline.ts";
import type { Platform } from "../platform.ts";
import type { Command } from "../types.ts";
import { GamePlayer } from "./game-player.ts";

/** What the page is for, to a script that adds to it. */
export interface ExportedGame {
  readonly player: GamePlayer;
  readonly licences: Command;
  showTitle(title: string): void;
  load(): Promise<boolean>;
}

export interface Additions {
  readonly menu: readonly Command[];
  /** In place of loading the cart. */
  begin(game: ExportedGame): void;
}

function takeEmbedded(id: string): Uint8Array {
  const holder = part(id, HTMLScriptElement);
  const bytes = decodeBase64(holder.text);
  if (!bytes) throw new ConsoleError(`This page is damaged: its ${id} cannot be read. Get the file again.`);
  holder.remove();
  return bytes;
}

function scriptUrl(parts: readonly Uint8Array[]): string {
  return URL.createObjectURL(
    new Blob(
      parts.flatMap((part) => [part.slice(), "\n;"]),
      { type: "text/javascript" },
    ),
  );
}

/** `site` holds some of the built site's files, under the same paths, and `features` some of the firmware's. */
function embeddedPlatform(site: Pack, features: FileMap): Platform {
  // The page's policy lets a worker load no script, so those of the features are part of its own.
  const featureScripts = [...features].filter(([path]) => path.endsWith(`/${HOST_SCRIPT}`)).map(([, bytes]) => bytes);
  const workerUrl = (name: string): string => scriptUrl([site.read(`play/${name}.js`), ...featureScripts]);
  const consoleUrl = workerUrl("console");
  const gifUrl = scriptUrl([site.read("play/gif.js")]);
  return {
    startConsole: () => new Worker(consoleUrl),
    startGifWorker: () => new Worker(gifUrl),
    startMatchWorker: () => new Worker(workerUrl("match")),
    startCompiler(): never {
      throw new ConsoleError("This page's cart has no compiled code. Export it again");
    },
    async readFirmware(name): Promise<Uint8Array<ArrayBuffer>> {
      const bytes = name.startsWith(`${FEATURES_FOLDER}/`) ? features.get(name) : site.read(`firmware/${name}`);
      if (!bytes) throw new ConsoleError('This page lacks it. List it under "features" in cart.json, and export again');
      return bytes.slice();
    },
  };
}

function play(additions: Additions | undefined): void {
  const [parts, features] = ["console", "features"].map((id) => readPack(takeEmbedded(id), "This page"));
  const site = embeddedPlatform(parts, packFiles(features));
  const [cart, name] = [takeEmbedded("cart"), document.title];
  const licences = part("licences", HTMLDialogElement);
  const showLicences = { label: "Licences", run: () => licences.showModal() };
  const player = new GamePlayer(document.body, site, JSON.parse(document.body.dataset.tools ?? "[]"), {
    remix: { label: "Save the cart, to remix it", run: () => download(fileNameOf(name, ".dtp"), cart) },
    licences: showLicences,
    extras: additions?.menu ?? [],
  });
  licences.addEventListener("close", () => player.focus());
  const showTitle = (title: string): void => {
    document.title = title || name;
  };
  player.on("title", showTitle);
  const isApp = document.querySelector("link[rel=manifest]") !== null;
  if (isApp) void keepOffline();
  // An installed app starts at index.html, and must find the saves that were made at the bare folder.
  const path = isApp ? location.pathname.replace(/index\.html$/, "") : location.pathname;
  const load = (): Promise<boolean> => player.load(cart, { name, home: location.origin + path });
  if (additions) additions.begin({ player, licences: showLicences, showTitle, load });
  else void load();
}

export function startPage(additions?: Additions): void {
  const status = part("status", HTMLElement);
  try {
    play(additions);
    status.remove();
  } catch (error) {
    status.textContent = messageOf(error);
  }
}

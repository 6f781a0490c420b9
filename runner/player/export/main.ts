// The script of an exported page, which carries the console, one cart and that cart's features as base64.

import { decodeBase64 } from "../../base/base64.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { type Pack, packFiles, readPack } from "../../formats/archive/dtp.ts";
import { FEATURES_FOLDER, HOST_SCRIPT } from "../../formats/cart/feature-paths.ts";
import { part } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import { keepOffline } from "../../web/keep-offline.ts";
import type { Platform } from "../platform.ts";
import { GamePlayer } from "./game-player.ts";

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
  const consoleUrl = scriptUrl([site.read("play/console.js"), ...featureScripts]);
  const gifUrl = scriptUrl([site.read("play/gif.js")]);
  return {
    startConsole: () => new Worker(consoleUrl),
    startGifWorker: () => new Worker(gifUrl),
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

function play(): Promise<boolean> {
  const [parts, features] = ["console", "features"].map((id) => readPack(takeEmbedded(id), "This page"));
  const site = embeddedPlatform(parts, packFiles(features));
  const [cart, name] = [takeEmbedded("cart"), document.title];
  const licences = part("licences", HTMLDialogElement);
  const player = new GamePlayer(document.body, site, JSON.parse(document.body.dataset.tools ?? "[]"), {
    remix: { label: "Save the cart, to remix it", run: () => download(fileNameOf(name, ".dtp"), cart) },
    licences: { label: "Licences", run: () => licences.showModal() },
  });
  licences.addEventListener("close", () => player.focus());
  player.on("title", (title) => {
    document.title = title || name;
  });
  const isApp = document.querySelector("link[rel=manifest]") !== null;
  if (isApp) void keepOffline();
  // An installed app starts at index.html, and must find the saves that were made at the bare folder.
  const path = isApp ? location.pathname.replace(/index\.html$/, "") : location.pathname;
  return player.load(cart, { name, home: location.origin + path });
}

const status = part("status", HTMLElement);
try {
  void play();
  status.remove();
} catch (error) {
  status.textContent = messageOf(error);
}

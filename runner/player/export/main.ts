// The script of an exported page, which carries the console and one cart as base64.

import { decodeBase64 } from "../../base/base64.ts";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { type Pack, readPack } from "../../formats/archive/dtp.ts";
import { part } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import type { Platform } from "../platform.ts";
import { Player } from "../player.ts";
import type { Command } from "../types.ts";

function takeEmbedded(id: string): Uint8Array {
  const holder = part(id, HTMLScriptElement);
  const bytes = decodeBase64(holder.text);
  if (!bytes) throw new ConsoleError(`This page is damaged: its ${id} cannot be read. Get the file again.`);
  holder.remove();
  return bytes;
}

/** `site` holds some of the built site's files, under the same paths. */
function embeddedPlatform(site: Pack): Platform {
  const read = (path: string): Uint8Array<ArrayBuffer> => site.read(path).slice();
  const [consoleUrl, gifUrl] = ["play/console.js", "play/gif.js"].map((path) =>
    URL.createObjectURL(new Blob([read(path)], { type: "text/javascript" })),
  );
  return {
    startConsole: () => new Worker(consoleUrl),
    startGifWorker: () => new Worker(gifUrl),
    startCompiler(): never {
      throw new ConsoleError("This page's cart has no compiled code. Export it again");
    },
    readFirmware: async (name) => read(`firmware/${name}`),
  };
}

function play(): Promise<boolean> {
  const site = embeddedPlatform(readPack(takeEmbedded("console"), "This page"));
  const [cart, name] = [takeEmbedded("cart"), document.title];
  const licences = part("licences", HTMLDialogElement);
  const menu: Command[] = [
    { label: "Save the cart, to remix it", run: () => download(fileNameOf(name, ".dtp"), cart) },
    { label: "Licences", run: () => licences.showModal() },
  ];
  const player = new Player(document.body, { site, menu });
  licences.addEventListener("close", () => player.focus());
  player.on("title", (title) => {
    document.title = title || name;
  });
  return player.load(cart, { name, home: location.origin + location.pathname });
}

const status = part("status", HTMLElement);
try {
  void play();
  status.remove();
} catch (error) {
  status.textContent = messageOf(error);
}

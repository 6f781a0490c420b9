import type { Warn } from "../../runner/base/paths.ts";
import { pictureWithPack } from "../../runner/formats/archive/pack-picture.ts";
import { type Cart, cartFromFiles, openCart, withoutTests } from "../../runner/formats/cart/cart.ts";
import {
  EXPORT_TEMPLATE,
  exportedPage,
  ONLINE_EXPORT_TEMPLATE,
  readExportedFeatures,
} from "../../runner/formats/cart/exported-page.ts";
import { relayOf } from "../../runner/formats/cart/relay-address.ts";
import { exportedApp } from "../../runner/formats/export/app.ts";
import { OFFLINE_TEMPLATE } from "../../runner/formats/export/offline.ts";
import { ICON_PATH, ownPicture, THUMBNAIL_PATH } from "../../runner/formats/export/pictures.ts";
import { decodePng } from "../../runner/formats/image/png.ts";
import type { RgbaImage } from "../../runner/formats/image/rgba-image.ts";
import { download } from "../../runner/web/download.ts";
import { fetchOk } from "../../runner/web/fetch.ts";
import type { Parts } from "../parts.ts";
import { fetchFirmware, SITE } from "../site.ts";
import { notify } from "../ui/notices.ts";
import { fileStem } from "./download.ts";

const warn: Warn = (message) => notify("warning", message);

async function fetchText(path: string): Promise<string> {
  return (await fetchOk(new URL(path, SITE))).text();
}

function shippedCart({ workspace }: Parts<"workspace">): Cart {
  return withoutTests(cartFromFiles(workspace.project.files, workspace.name));
}

/** The cart's thumbnail.png, or else what the game shows now. */
async function thumbnailOf({ game }: Parts<"game">, { files }: Cart): Promise<RgbaImage> {
  return ownPicture(files, THUMBNAIL_PATH, warn) ?? decodePng(await game.player.screenshot(), "The screenshot");
}

async function pageOf({ game }: Parts<"game">, cart: Cart, isApp: boolean): Promise<string> {
  const { files, name, manifest } = cart;
  const relay = relayOf(cart, warn);
  const [pack, template] = await Promise.all([
    game.player.pack(files, name),
    fetchText(relay ? ONLINE_EXPORT_TEMPLATE : EXPORT_TEMPLATE),
  ]);
  const { program } = openCart(pack, name);
  const features = program && (await readExportedFeatures(cart, program, fetchFirmware));
  const options = { isApp, relay, tools: manifest.exportTools, icon: ownPicture(files, ICON_PATH, warn) };
  return exportedPage(template, manifest.title, pack, features, options);
}

export async function exportPage(parts: Parts<"workspace" | "game">): Promise<void> {
  const fileName = `${fileStem(parts)}.html`;
  download(fileName, await pageOf(parts, shippedCart(parts), false), "text/html");
  notify("info", `${fileName} is the whole game. It plays from a disk or any web host, with no network.`);
}

export async function exportApp(parts: Parts<"workspace" | "game">): Promise<void> {
  const [fileName, cart] = [`${fileStem(parts)}.zip`, shippedCart(parts)];
  const [page, offlineTemplate] = await Promise.all([pageOf(parts, cart, true), fetchText(OFFLINE_TEMPLATE)]);
  const icon = ownPicture(cart.files, ICON_PATH, warn) ?? (await thumbnailOf(parts, cart));
  download(fileName, exportedApp({ title: cart.manifest.title, page, icon, offlineTemplate }));
  notify("info", `Upload ${fileName} to itch.io, or unzip it on any web host. There it installs, and works offline.`);
}

export async function exportPicture(parts: Parts<"workspace" | "game">): Promise<void> {
  const [fileName, cart] = [`${fileStem(parts)}.png`, shippedCart(parts)];
  const pack = await parts.game.player.pack(cart.files, cart.name);
  download(fileName, pictureWithPack(await thumbnailOf(parts, cart), pack), "image/png");
  notify("info", `${fileName} opens wherever a .dtp does. A site that recompresses pictures drops the cart from it.`);
}

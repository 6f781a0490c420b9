// A share link ends in "#cart=1.<length>.<data>": the version, then a .dtp of the cart's sources in base64url.

import { decodeBase64, encodeBase64 } from "../../base/base64.ts";
import { ConsoleError, FileError } from "../../base/errors.ts";
import { KIB } from "../../base/limits.ts";
import { packFiles, readPack } from "../archive/dtp.ts";
import { type Cart, packCart, withoutTests } from "./cart.ts";
import { SHARE_PREFIX } from "./share-prefix.ts";

const VERSION = 1;
/** Of the data. Browsers take longer addresses, but mail and chat programs seldom do. */
export const MAX_SHARE_LENGTH = 32_000;
/** The name of a shared cart whose cart.json gives no title. */
export const SHARED_NAME = "Shared cart";
const FILES_NAMED = 3;
const ASK_AGAIN = "Copy the whole link, or ask for it again.";
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

const count = (number: number): string => number.toLocaleString("en");

function tooBig({ files }: Cart, length: number): ConsoleError {
  const largest = [...files]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, FILES_NAMED)
    .map(([path, bytes]) => `${path} (${count(Math.ceil(bytes.length / KIB))} KiB)`);
  return new ConsoleError(
    `This cart is too big for a link: it needs ${count(length)} characters, and a link holds ${count(MAX_SHARE_LENGTH)}. ` +
      `The most room goes to ${largest.join(", ")}. Send it as a .dtp or an exported page instead.`,
  );
}

/** A link that opens the cart, less its tests, in the player at that address. Throws if the cart is too big. */
export function shareLinkOf(cart: Cart, player: URL): string {
  const shared = withoutTests(cart);
  const data = encodeBase64(packCart(shared)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (data.length > MAX_SHARE_LENGTH) throw tooBig(shared, data.length);
  return `${player.origin}${player.pathname}${SHARE_PREFIX}${VERSION}.${data.length}.${data}`;
}

/** What the sender of a link should know. */
export function adviceOn(link: string): string {
  const reach = LOOPBACK.test(new URL(link).hostname)
    ? "It points at this computer, so a friend must paste it into the page of another SMELT Console player."
    : "Whoever has it can play and remix the cart.";
  return `The whole cart is in the link's ${count(link.length)} characters, and nothing is uploaded. ${reach}`;
}

function decodePack(data: string): Uint8Array | undefined {
  const pack = decodeBase64(data.replaceAll("-", "+").replaceAll("_", "/"));
  try {
    if (pack) packFiles(readPack(pack, SHARED_NAME));
    return pack;
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** The .dtp in a link. The line breaks and closing punctuation that a message may add are ignored. */
export function readShareLink(link: string): Uint8Array {
  const fragment = link.slice(link.indexOf(SHARE_PREFIX) + SHARE_PREFIX.length).replace(/\s|%(20|0A|0D)/gi, "");
  const [version, stated, data] = fragment.split(".");
  if (/^\d+$/.test(version) && Number(version) > VERSION) {
    throw new ConsoleError("This link is from a newer SMELT Console than this one, which cannot read it.");
  }
  if (data === undefined) throw new ConsoleError(`This link was cut short. ${ASK_AGAIN}`);
  const length = Number(stated);
  const isSound = version === String(VERSION) && /^\d+$/.test(stated) && length <= MAX_SHARE_LENGTH;
  if (isSound && data.length < length) {
    const left = `its cart has ${count(data.length)} of ${count(length)} characters`;
    throw new ConsoleError(`This link was cut short: ${left}. ${ASK_AGAIN}`);
  }
  const pack = isSound && decodePack(data.slice(0, length));
  if (!pack) throw new ConsoleError(`This link is damaged, so its cart cannot be read. ${ASK_AGAIN}`);
  return pack;
}

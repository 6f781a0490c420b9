import { FileError } from "../../base/errors.ts";
import { findPath } from "../../base/paths.ts";
import type { Cart } from "./cart.ts";
import { MANIFEST_PATH, readJsonObject } from "./manifest.ts";

const MAX_LENGTH = 200;
/** Nothing here means anything in a page's markup or in its security policy. */
const PLAIN = /^https?:\/\/([a-z0-9.-]+|\[[0-9a-f:]+\])(:\d+)?\/[\w./~-]*$/;
/** Such a host can have no certificate. */
const BARE_HOST = /^(localhost|[\d.]+|\[[^\]]*\])(:|\/|$)/i;

export const RELAY_EXAMPLE = "https://relay.example.com";

/** Under a relay's address: its player, the file by which a page can tell that its site is a relay, and its socket. */
export const RELAY_PATHS = { player: "play/", marker: "relay.json", socket: "relay" } as const;

export function socketAddressOf(relay: string): string {
  return relay.replace(/^http/, "ws") + RELAY_PATHS.socket;
}

/** A relay's address in its one form, from "http" to a closing slash. Undefined if the text is no such address. */
export function readRelayAddress(text: string): string | undefined {
  const given = text.trim().replace(/^ws(s?:\/\/)/i, "http$1");
  const address = given.includes("://") ? given : `${BARE_HOST.test(given) ? "http" : "https"}://${given}`;
  if (address.length > MAX_LENGTH || !URL.canParse(address)) return undefined;
  const href = new URL(address).href.replace(/\/?$/, "/");
  return PLAIN.test(href) ? href : undefined;
}

/** The relay that cart.json names. Older carts were free to use any key, so a mistake is only passed to `warn`. */
export function relayOf({ files }: Pick<Cart, "files">, warn: (message: string) => void): string | undefined {
  const manifest = files.get(findPath(files, MANIFEST_PATH, () => {}) ?? MANIFEST_PATH);
  const stated = manifest && readJsonObject(manifest, MANIFEST_PATH).relay;
  const relay = typeof stated === "string" && stated.includes("://") ? readRelayAddress(stated) : undefined;
  if (stated && !relay)
    warn(new FileError(MANIFEST_PATH, `"relay" is ignored: write it as "${RELAY_EXAMPLE}"`).message);
  return relay;
}

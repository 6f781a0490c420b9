// An invitation ends in "#join=1.<room>", and then ".<relay>" unless the page's own site is the relay. A browser sends
// nothing after the # to the page's server.
import { ConsoleError } from "../../base/errors.ts";
import { RELAY_PATHS, readRelayAddress } from "../../formats/cart/relay-address.ts";
import { JOIN_PREFIX } from "../../formats/cart/share-prefix.ts";
import { SECRET } from "./messages.ts";

export interface Invite {
  /** As `readRelayAddress` gives it. */
  readonly relay: string;
  readonly room: string;
}

const VERSION = 1;

/** `page` is the address of the player that the link opens, without a query or a fragment. */
export function inviteLink({ relay, room }: Invite, page: string): string {
  const elsewhere = page === relay + RELAY_PATHS.player ? "" : `.${encodeURIComponent(relay)}`;
  return `${page}${JOIN_PREFIX}${VERSION}.${room}${elsewhere}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return "";
  }
}

/** Throws a ConsoleError. */
export function readInvite(link: string): Invite {
  const [page, fragment = ""] = link.split(JOIN_PREFIX);
  const [version, room = "", ...rest] = fragment.split(".");
  if (/^\d+$/.test(version) && Number(version) > VERSION) {
    throw new ConsoleError("This invitation is from a newer SMELT Console than this one, which cannot read it.");
  }
  const named = rest.join(".");
  const relay = readRelayAddress(named ? decoded(named) : page.replace(/play\/(index\.html)?(\?.*)?$/, ""));
  if (version === String(VERSION) && SECRET.test(room) && relay) return { relay, room };
  throw new ConsoleError("This invitation is damaged or cut short. Copy the whole link, or ask for it again.");
}

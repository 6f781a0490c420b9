// Which relay a page offers, and which page its invitations open.
import { RELAY_PATHS, readRelayAddress } from "../../formats/cart/relay-address.ts";
import { isRecord } from "../../formats/replay/replay-input.ts";
import { inviteLink } from "../../net/protocol/invite.ts";

/** A site that is a relay, and the address by which others know it. */
export interface OwnRelay {
  readonly relay: string;
  readonly forOthers: string;
}

const MARKER_PATIENCE_MS = 3000;

export function isLoopback(address: string): boolean {
  return /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(address).hostname);
}

/** Browsers let a secure page make no insecure connection, except to its own computer. */
export function isReachable(relay: string): boolean {
  return location.protocol !== "https:" || relay.startsWith("https:") || isLoopback(relay);
}

export async function findOwnRelay(site: URL): Promise<OwnRelay | undefined> {
  const marker: unknown = await fetch(new URL(RELAY_PATHS.marker, site), {
    signal: AbortSignal.timeout(MARKER_PATIENCE_MS),
  })
    .then((response) => response.json())
    .catch(() => undefined);
  const relay = readRelayAddress(site.href);
  if (!relay || !isRecord(marker) || typeof marker.version !== "number") return undefined;
  return { relay, forOthers: (typeof marker.url === "string" && readRelayAddress(marker.url)) || relay };
}

/**
 * It opens the site's player, or an export's own page, where friends can reach that. Otherwise it opens the player that
 * the relay serves. A framed export's address is its host's secret, and may not last.
 */
export function linkTo(room: string, relay: string, site: URL | undefined): string {
  const page = site ? new URL(RELAY_PATHS.player, site).href : location.origin + location.pathname;
  const isPublic = page.startsWith("http") && !isLoopback(page) && (site !== undefined || window.self === window.top);
  return inviteLink({ relay, room }, isPublic ? page : relay + RELAY_PATHS.player);
}

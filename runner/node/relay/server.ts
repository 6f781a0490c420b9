import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import { KIB } from "../../base/limits.ts";
import { RELAY_PATHS } from "../../formats/cart/relay-address.ts";
import { NET, PROTOCOL_VERSION } from "../../net/protocol/limits.ts";
import type { RelayLimits } from "../../net/relay/limits.ts";
import { Relay, SWEEP_MS } from "../../net/relay/relay.ts";
import { type ServerOptions, type SiteServer, serveSite } from "../serve/server.ts";

export interface RelayOptions extends Pick<ServerOptions, "port" | "host" | "handle"> {
  /** Where others reach it, if a proxy stands in front. As `readRelayAddress` gives it. */
  readonly publicUrl?: string;
  /** The address for invitations, given the one that it listens on, if that is not the one that the host's page has. */
  inviteUrl?(listening: string): string | undefined;
  readonly limits?: Partial<RelayLimits>;
}

export interface RelayServer extends SiteServer {
  readonly relay: Relay;
}

const LOOPBACK = /^(localhost|(::ffff:)?127\.[\d.]+|::1)$/;
/** A client gets this long to read why it was dropped. */
const CLOSING_MS = 1000;
/** A client may send this much that is not yet a whole message. Each message makes up for itself and its framing. */
const [UNDELIVERED_BYTES, FRAMING_BYTES] = [512 * KIB, 32];

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

function attach(
  relay: Relay,
  socket: WebSocket,
  raw: Duplex,
  { socket: { remoteAddress = "" } }: IncomingMessage,
): void {
  const listener = relay.accept({
    // Behind a proxy on this machine, all clients have the same address.
    address: isLoopback(remoteAddress) ? undefined : remoteAddress,
    get bufferedBytes(): number {
      return socket.bufferedAmount;
    },
    // When the relay is busy, several messages for one client come up in one turn, and then go out in one write.
    send(data): void {
      if (raw.writableCorked === 0) {
        raw.cork();
        setImmediate(() => raw.uncork());
      }
      socket.send(data);
    },
    close(): void {
      socket.close();
      setTimeout(() => socket.terminate(), CLOSING_MS).unref();
    },
  });
  // The relay's own rates see only messages, and not a flood of pings or of empty fragments.
  let credit = UNDELIVERED_BYTES;
  raw.on("data", ({ length }: Buffer) => {
    credit -= length;
    if (credit < 0) socket.terminate();
  });
  socket.on("message", (data: Buffer, isBinary) => {
    if (socket.readyState !== socket.OPEN) return;
    credit = Math.min(credit + data.length + FRAMING_BYTES, UNDELIVERED_BYTES + NET.chunkBytes);
    listener.onMessage(isBinary ? data : data.toString());
  });
  socket.on("error", () => socket.terminate());
  socket.on("close", listener.onClose);
}

/** Serves the site, and rooms at /relay. */
export async function serveRelay(options: RelayOptions = {}): Promise<RelayServer> {
  const { port, host, publicUrl, limits } = options;
  const relay = new Relay(() => performance.now(), limits);
  const sockets = new WebSocketServer({ noServer: true, path: `/${RELAY_PATHS.socket}`, maxPayload: NET.chunkBytes });
  const site: SiteServer = await serveSite({
    port,
    host,
    answersTo: (name) => (host !== undefined && !isLoopback(host)) || (!!publicUrl && name === new URL(publicUrl).host),
    upgrade: (request, raw, head) =>
      sockets.handleUpgrade(request, raw, head, (socket) => attach(relay, socket, raw, request)),
    async handle(request, response, url): Promise<boolean> {
      if (url.pathname !== `/${RELAY_PATHS.marker}`) return (await options.handle?.(request, response, url)) ?? false;
      const marker = { version: PROTOCOL_VERSION, url: publicUrl ?? options.inviteUrl?.(site.url) };
      response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(marker));
      return true;
    },
  });
  const timer = setInterval(() => relay.sweep(), SWEEP_MS);
  return {
    url: site.url,
    relay,
    close(): Promise<void> {
      clearInterval(timer);
      for (const socket of sockets.clients) socket.terminate();
      return site.close();
    },
  };
}

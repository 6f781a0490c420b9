import { networkInterfaces } from "node:os";
import type { Command } from "commander";
import { MIB } from "../../../base/limits.ts";
import { RELAY_PATHS } from "../../../formats/cart/relay-address.ts";
import { HOST_FRAGMENT } from "../../../formats/cart/share-prefix.ts";
import { NET } from "../../../net/protocol/limits.ts";
import { RELAY_LIMITS } from "../../../net/relay/limits.ts";
import { openBrowser } from "../../serve/open-browser.ts";
import { addPortOption, type ServerFlags } from "../../serve/port-option.ts";
import { relayAddress, wholeNumber } from "../arguments.ts";
import { serveCart } from "../served-cart.ts";
import { printLine } from "../terminal.ts";

interface RelayFlags extends ServerFlags {
  readonly host?: string;
  readonly url?: string;
  readonly maxRooms: number;
  readonly maxCart: number;
}

const EVERY_ADDRESS = ["0.0.0.0", "[::]"];

/** For a server that listens on every address: this computer's own on its network. */
function networkUrl(listening: string): string | undefined {
  const { hostname, port } = new URL(listening);
  if (!EVERY_ADDRESS.includes(hostname)) return undefined;
  const own = Object.values(networkInterfaces())
    .flat()
    .find((each) => each?.family === "IPv4" && !each.internal);
  return `http://${own?.address ?? "127.0.0.1"}:${port}/`;
}

async function relay(
  path: string | undefined,
  { port, open, host, url, maxRooms, maxCart }: RelayFlags,
): Promise<void> {
  // No other command needs the WebSocket library.
  const { serveRelay, isLoopback } = await import("../../relay/server.ts");
  const cart = path === undefined ? undefined : await serveCart(path, false);
  const limits = { rooms: maxRooms, cartBytes: maxCart * MIB };
  const server = await serveRelay({ port, host, publicUrl: url, inviteUrl: networkUrl, limits, handle: cart?.handle });
  const address = url ?? networkUrl(server.url) ?? server.url;
  const page = address + (cart ? cart.page + HOST_FRAGMENT : RELAY_PATHS.player);
  printLine(`The relay is at ${address}${url ? `, through ${server.url}` : ""}`);
  printLine(cart ? `Host the game at ${page}` : `Open a cart at ${page} and choose Play together.`);
  if (!url && (host === undefined || isLoopback(host)))
    printLine("Only this computer can reach it. --host 0.0.0.0 opens it to your network.");
  printLine("Ctrl+C stops.");
  if (cart && open) openBrowser(page);
}

export function addRelayCommand(program: Command): void {
  const { rooms, cartBytes } = RELAY_LIMITS;
  addPortOption(program.command("relay"))
    .description("run the server for online play, which also serves the player")
    .argument("[cart]", "a cart to host: a folder, a .dtp, a .zip, or a .ts entry file")
    .option("--host <address>", "the address to listen on, such as 0.0.0.0 for all (default: 127.0.0.1)")
    .option("--url <address>", "where players reach it, if a proxy with TLS stands in front", relayAddress)
    .option("--max-rooms <count>", "the most matches at once", wholeNumber(1, 100_000), rooms)
    .option("--max-cart <MiB>", "the largest cart", wholeNumber(1, NET.setupBytes / MIB), cartBytes / MIB)
    .action(relay);
}

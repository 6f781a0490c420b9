import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { packagePath } from "../installation.ts";
import { sendStaticFile, sendText } from "./static-files.ts";

export interface ServerOptions {
  /** The built site if absent. */
  readonly folder?: string;
  /** 0 for any free one. If absent, the usual port or the next free one. */
  readonly port?: number;
  /** The address to listen on, in place of loopback. */
  readonly host?: string;
  /** Whether to answer to a host name that is not loopback's. */
  answersTo?(host: string): boolean;
  /** Takes a request for a WebSocket, and its socket. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Sees each request first, and tells whether it has answered. */
  handle?(request: IncomingMessage, response: ServerResponse, url: URL): Promise<boolean>;
}

export interface SiteServer {
  /** Ends in a slash. */
  readonly url: string;
  close(): Promise<void>;
}

/** Browsers keep saves and projects by port, so it should be the same from one day to the next. */
export const USUAL_PORT = 7635;
const PORTS_TO_TRY = 20;
const LOOPBACK = "127.0.0.1";
/** A page elsewhere can point its own name at this machine, but cannot make a browser send these host names. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i;

function isAnswered({ headers: { host = "" } }: IncomingMessage, { answersTo }: ServerOptions): boolean {
  return LOOPBACK_HOST.test(host) || (answersTo?.(host) ?? false);
}

async function answer(options: ServerOptions, request: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader("Cache-Control", "no-cache").setHeader("X-Content-Type-Options", "nosniff");
  if (!isAnswered(request, options)) return sendText(response, 403, "This server answers only to localhost");
  const address = `http://${request.headers.host}${request.url}`;
  if (!request.url?.startsWith("/") || !URL.canParse(address)) return sendText(response, 400, "Bad address");
  const url = new URL(address);
  if (await options.handle?.(request, response, url)) return;
  await sendStaticFile(options.folder ?? packagePath("dist/site"), request, response, url);
}

async function listen(server: Server, host: string, first: number, count: number): Promise<number> {
  for (let port = first; port < first + count; port++) {
    try {
      await once(server.listen(port, host), "listening");
      const address = server.address();
      return typeof address === "object" && address ? address.port : port;
    } catch (error) {
      if (Reflect.get(Object(error), "code") === "EADDRINUSE") continue;
      throw new ConsoleError(`Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`);
    }
  }
  throw new ConsoleError(`Port ${first} is in use. Choose another with --port.`);
}

/** Serves a folder, by default to this machine only. */
export async function serveSite(options: ServerOptions = {}): Promise<SiteServer> {
  const server = createServer((request, response) => {
    answer(options, request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendText(response, 500, messageOf(error));
    });
  });
  const { host = LOOPBACK, upgrade } = options;
  if (upgrade) {
    server.on("upgrade", (request, socket, head) => {
      if (isAnswered(request, options)) upgrade(request, socket, head);
      else socket.destroy();
    });
  }
  const port = await listen(server, host, options.port ?? USUAL_PORT, options.port === undefined ? PORTS_TO_TRY : 1);
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${port}/`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

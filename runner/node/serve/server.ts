import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { packagePath } from "../installation.ts";
import { sendStaticFile, sendText } from "./static-files.ts";

export interface ServerOptions {
  /** The built site if absent. */
  readonly folder?: string;
  /** 0 for any free one. If absent, the usual port or the next free one. */
  readonly port?: number;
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

async function answer(options: ServerOptions, request: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader("Cache-Control", "no-cache").setHeader("X-Content-Type-Options", "nosniff");
  const { host = "" } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return sendText(response, 403, "This server answers only to localhost");
  const address = `http://${host}${request.url}`;
  if (!request.url?.startsWith("/") || !URL.canParse(address)) return sendText(response, 400, "Bad address");
  const url = new URL(address);
  if (await options.handle?.(request, response, url)) return;
  await sendStaticFile(options.folder ?? packagePath("dist/site"), request, response, url);
}

async function listen(server: Server, first: number, count: number): Promise<number> {
  for (let port = first; port < first + count; port++) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      const address = server.address();
      return typeof address === "object" && address ? address.port : port;
    } catch (error) {
      if (Reflect.get(Object(error), "code") === "EADDRINUSE") continue;
      throw new ConsoleError(`Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`);
    }
  }
  throw new ConsoleError(`Port ${first} is in use. Choose another with --port.`);
}

/** Serves a folder to this machine only. */
export async function serveSite(options: ServerOptions = {}): Promise<SiteServer> {
  const server = createServer((request, response) => {
    answer(options, request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendText(response, 500, messageOf(error));
    });
  });
  const port = await listen(server, options.port ?? USUAL_PORT, options.port === undefined ? PORTS_TO_TRY : 1);
  return {
    url: `http://${LOOPBACK}:${port}/`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

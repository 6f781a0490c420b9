import { createReadStream } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname, join, sep } from "node:path";
import { pipeline } from "node:stream/promises";

const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
  ".wasm": "application/wasm",
  ".woff": "font/woff",
};

export function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(text);
}

/** The real path of what a URL names, unless that is missing or outside the folder, as a link may be. */
async function resolveWithin(folder: string, pathname: string): Promise<string | undefined> {
  try {
    const root = await realpath(folder);
    const path = await realpath(join(root, decodeURIComponent(pathname), pathname.endsWith("/") ? "index.html" : ""));
    return path.startsWith(root + sep) ? path : undefined;
  } catch {
    return undefined;
  }
}

export async function sendStaticFile(
  folder: string,
  request: IncomingMessage,
  response: ServerResponse,
  url: URL,
): Promise<void> {
  if (request.method !== "GET" && request.method !== "HEAD") return sendText(response, 405, "Files can only be read");
  const path = await resolveWithin(folder, url.pathname);
  if (!path) return sendText(response, 404, "Not found");
  const stats = await stat(path);
  if (stats.isDirectory()) {
    response.writeHead(302, { Location: `${url.origin}${url.pathname}/${url.search}` }).end();
    return;
  }
  const version = `"${stats.size}-${stats.mtimeMs}"`;
  response.setHeader("ETag", version);
  if (request.headers["if-none-match"] === version) {
    response.writeHead(304).end();
    return;
  }
  response.writeHead(200, {
    "Content-Type": TYPES[extname(path)] ?? "application/octet-stream",
    "Content-Length": stats.size,
  });
  await pipeline(createReadStream(path), response);
}

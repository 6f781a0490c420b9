import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { ConsoleError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import {
  EDITOR_HEADER,
  FILE_ROUTE,
  FOLDER_PARAMETER,
  FOLDER_ROUTE,
  OVER_HEADER,
  STALE_STATUS,
  TESTS_ROUTE,
} from "../../site/folder-protocol.ts";
import { runCartTests } from "./cart-tests.ts";
import type { EditedFolder } from "./edited-folder.ts";
import type { ServerOptions } from "./server.ts";
import { sendText } from "./static-files.ts";

/** Says why a request is not the editor's own, if it is not. The server has checked Host already. */
function refusalOf({ headers }: IncomingMessage, url: URL, folder: EditedFolder): string | undefined {
  const { origin = url.origin, "sec-fetch-site": site = "same-origin", [EDITOR_HEADER]: id } = headers;
  if (origin !== url.origin || site !== "same-origin" || id === undefined) return "Only the editor may ask this";
  // A tab left open from an earlier run must not write its files into another folder.
  const isFirstListing = id === "" && url.pathname === `/${FOLDER_ROUTE}`;
  return id === folder.id || isFirstListing ? undefined : "smelt edit now serves another folder";
}

function sendBytes(response: ServerResponse, type: string, body: Uint8Array | string): void {
  response.writeHead(200, { "Content-Type": type }).end(body);
}

/** The handler that lets the editor read and change one folder, and run its tests. */
export function folderRoutes(folder: EditedFolder, { runsTests = true } = {}): ServerOptions["handle"] {
  let queue: Promise<unknown> = Promise.resolve();
  // One at a time, so that no write slips between another's check and its change.
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = queue.then(work);
    queue = result.catch(() => {});
    return result;
  }

  async function answerFile(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
    const { method, headers } = request;
    if (method === "GET") {
      const bytes = folder.read(path);
      return bytes ? sendBytes(response, "application/octet-stream", bytes) : sendText(response, 404, "No such file");
    }
    if (method !== "PUT" && method !== "DELETE") return sendText(response, 405, "Use GET, PUT or DELETE");
    if (method === "PUT" && !(Number(headers["content-length"]) <= LIMITS.packBytes)) {
      return sendText(response, 413, `${path} must state its length, of ${LIMITS.packBytes / MIB} MiB at most`);
    }
    const bytes = method === "PUT" ? await buffer(request) : undefined;
    const isDone = await inTurn(() => folder.write(path, bytes, String(headers[OVER_HEADER])));
    sendText(response, isDone ? 200 : STALE_STATUS, isDone ? "Done" : `${path} has changed`);
  }

  let isTesting = false;
  /** Nothing that the request holds has any say in what runs. */
  async function answerTests({ method, headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (method !== "POST") return sendText(response, 405, "Use POST");
    // Browsers send it with every POST.
    if (headers.origin === undefined) return sendText(response, 403, "Only the editor may ask this");
    if (!runsTests) return sendText(response, 403, "smelt edit was started with --no-tests");
    if (isTesting) return sendText(response, 409, "The tests are running already");
    const leaving = new AbortController();
    response.on("close", () => leaving.abort());
    const run = runCartTests(folder.root, leaving.signal, (event) => response.write(`${JSON.stringify(event)}\n`));
    isTesting = true;
    response.writeHead(200, { "Content-Type": "application/x-ndjson" }).flushHeaders();
    await run;
    isTesting = false;
    response.end();
  }

  async function answer(request: IncomingMessage, response: ServerResponse, url: URL): Promise<void> {
    const refusal = refusalOf(request, url, folder);
    if (refusal) return sendText(response, 403, refusal);
    try {
      if (url.pathname === `/${FILE_ROUTE}`) await answerFile(request, response, url.searchParams.get("path") ?? "");
      else if (url.pathname === `/${TESTS_ROUTE}`) await answerTests(request, response);
      else sendBytes(response, "application/json", JSON.stringify(await inTurn(() => folder.list())));
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
      sendText(response, 400, error.message);
    }
  }

  return async (request, response, url) => {
    // No other site may frame a page that writes to disk, and steer the user's clicks in it.
    response.setHeader("X-Frame-Options", "SAMEORIGIN");
    if (url.pathname === "/" && url.search === "") response.writeHead(302, { Location: `?${FOLDER_PARAMETER}` }).end();
    else if ([FOLDER_ROUTE, FILE_ROUTE, TESTS_ROUTE].includes(url.pathname.slice(1)))
      await answer(request, response, url);
    else return false;
    return true;
  };
}

import type { ServerResponse } from "node:http";
import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { programOf } from "../../../compile/bundle/compile.ts";
import { CompileError } from "../../../compile/compile-error.ts";
import { type Cart, packCart } from "../../../formats/cart/cart.ts";
import { readCart } from "../../cart-source/read-cart.ts";
import { loadEsbuild } from "../../esbuild.ts";
import { openBrowser } from "../../serve/open-browser.ts";
import { addPortOption, type ServerFlags } from "../../serve/port-option.ts";
import { serveSite } from "../../serve/server.ts";
import { readSong } from "../run-plan.ts";
import { printLine } from "../terminal.ts";

/** A cart that an edit has broken goes out as sources, so that the player shows the errors. */
async function packForPlaying(cart: Cart): Promise<Uint8Array> {
  try {
    return packCart(cart, await programOf(cart, loadEsbuild));
  } catch (error) {
    if (error instanceof CompileError) return packCart(cart);
    throw error;
  }
}

async function sendCart(path: string, response: ServerResponse): Promise<void> {
  const bytes = readSong(path)?.data ?? (await packForPlaying(await readCart(path)));
  response.writeHead(200, { "Content-Type": "application/octet-stream" }).end(bytes);
}

async function play(path: string, { port, open }: ServerFlags): Promise<void> {
  if (!readSong(path)) await programOf(await readCart(path), loadEsbuild);
  const cartPath = `/playing/${encodeURIComponent(basename(resolve(path)))}`;
  const server = await serveSite({
    port,
    async handle(_request, response, url): Promise<boolean> {
      if (url.pathname === cartPath) await sendCart(path, response);
      return response.headersSent;
    },
  });
  const url = `${server.url}play/?cart=${cartPath.replaceAll("%", "%25")}`;
  printLine(`Playing at ${url}\nReload the page to see edits. Ctrl+C stops.`);
  if (open) openBrowser(url);
}

export function addPlayCommand(program: Command): void {
  addPortOption(program.command("play"))
    .description("play a cart in the browser")
    .argument("<cart>", "a folder, a .dtp, a .zip, a .ts entry file, or a MIDI file for the visualiser")
    .action(play);
}

import type { Command } from "commander";
import { openBrowser } from "../../serve/open-browser.ts";
import { addPortOption, type ServerFlags } from "../../serve/port-option.ts";
import { serveSite } from "../../serve/server.ts";
import { serveCart } from "../served-cart.ts";
import { printLine } from "../terminal.ts";

async function play(path: string, { port, open }: ServerFlags): Promise<void> {
  const { page, handle } = await serveCart(path, true);
  const url = (await serveSite({ port, handle })).url + page;
  printLine(`Playing at ${url}\nReload the page to see edits. Ctrl+C stops.`);
  if (open) openBrowser(url);
}

export function addPlayCommand(program: Command): void {
  addPortOption(program.command("play"))
    .description("play a cart in the browser")
    .argument("<cart>", "a folder, a .dtp, a .zip, a .ts entry file, or a MIDI file for the visualiser")
    .action(play);
}

// The two Chromium pages and the relay that the browser under test plays Thin Ice with. checks.ts asks for each step.
import { buffer } from "node:stream/consumers";
import { decodeReplay } from "../../runner/formats/replay/replay.ts";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";
import * as match from "../support/pages/match.ts";

export class ChromiumPeers {
  private browser;
  private relay;
  private pages = [];

  async answer({ pathname }, request) {
    if (pathname.endsWith("/start")) return this.start();
    if (pathname.endsWith("/compare")) return this.compare(await buffer(request));
    await (pathname.endsWith("/play") ? match.playThinIce(this.pages, 3, 200) : this.close());
    return "";
  }

  async close() {
    const { browser, relay } = this;
    this.browser = this.relay = undefined;
    await Promise.all([browser?.close(), relay?.close()]);
  }

  private async start() {
    this.relay = await match.startFarRelay();
    this.browser = await launchChromium(["--disable-gpu-compositing"]);
    this.pages = [await this.browser.newPage(match.SMALL), await this.browser.newPage(match.SMALL)];
    const [host, guest] = this.pages;
    const fragment = await match.hostThinIce(host, this.relay, "Ann");
    await guest.goto(`${this.relay.site}play/${fragment}`);
    await match.click(guest, "Join");
    await match.seated(host, 1);
    return fragment;
  }

  private async compare(bytes) {
    const replays = [decodeReplay(bytes, "match"), ...(await Promise.all(this.pages.map(match.replayOf)))];
    return `up to frame ${match.requireSameState(replays)}`;
  }
}

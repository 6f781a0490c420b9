import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as wait } from "node:timers/promises";
import { WebSocket } from "ws";
import { socketAddressOf } from "../../runner/formats/cart/relay-address.ts";
import { NET, PROTOCOL_VERSION, TICK_MS } from "../../runner/net/protocol/limits.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { type Figures, spreadOf } from "./sampling.ts";

/** RELAY_ROOMS=50,400 tries other numbers. */
const ROOM_COUNTS = (process.env.RELAY_ROOMS ?? "50,100,200,300").split(",").map(Number);
const [WARM_UP_MS, TIMED_MS] = [2000, 4000];
/** A player presses or lets go of something about five times a second. */
const PRESS_CHANCE = 1 / 12;
/** A relay holds its rooms if they keep this share of 60 Hz, and 99 of 100 presses arrive within this time. */
const [LEAST_SHARE, MOST_DELAY_MS] = [0.99, 50];
const SETUP = new Uint8Array(1024);

interface Tally {
  readonly since: number;
  delays: number[];
  lost: number;
}

/** Sends what a player's page does, and runs no cart. */
class Bot {
  settled = 0;
  room = "";
  private through = -1;
  private lastTick = 0;
  private checked = 0;
  private startsAt = 0;
  private readonly socket: WebSocket;
  readonly isSeated: Promise<void>;

  constructor(
    url: string,
    private readonly tally: Tally,
    room?: string,
  ) {
    const greeting = { version: PROTOCOL_VERSION, name: "Bot" };
    this.socket = new WebSocket(socketAddressOf(url));
    this.socket.on("open", () => {
      if (room) return this.send({ type: "join", ...greeting, room, plays: true, bytes: 0, entries: 0 });
      this.send({ type: "host", ...greeting, bytes: SETUP.length });
      this.socket.send(SETUP);
    });
    this.isSeated = new Promise((resolve, reject) => {
      this.socket.on("error", reject).on("message", (data, isBinary) => {
        for (const message of isBinary ? [] : JSON.parse(String(data))) {
          if (message.type === "input") tally.delays.push(performance.now() - tally.since - message.events[0][1] / 100);
          else if (message.type === "progress") this.settled = message.settled;
          else if (message.type === "unseated" || message.type === "refused") tally.lost++;
          else if (message.type === "seated") resolve();
          else if (message.type === "welcome") this.room = message.room;
          if (message.type === "progress" && this.through < 0) this.send({ type: "sit", tick: ++this.through + 1 });
        }
      });
    });
  }

  start(at: number): void {
    this.startsAt = at + Math.random() * TICK_MS;
  }

  update(now: number): void {
    const tick = Math.min(Math.floor((now - this.startsAt) / TICK_MS), this.settled + 30);
    if (tick <= this.lastTick) return;
    this.lastTick = tick;
    // The event carries the time at which it is sent, in hundredths of a millisecond.
    const events =
      Math.random() < PRESS_CHANCE ? [["wheel", Math.round((performance.now() - this.tally.since) * 100)]] : [];
    if (tick % 30 === 0) this.send({ type: "ping", at: tick });
    if (this.settled >= this.checked + 60) {
      this.checked += 60;
      this.send({ type: "check", tick: this.checked, drawing: 1, exports: 2 });
    }
    if (events.length === 0 && tick < this.through + NET.idleTicks) return;
    this.through = tick;
    this.send({ type: "input", tick, events, delay: 0, ping: 0 });
  }

  close(): void {
    this.socket.terminate();
  }

  private send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }
}

async function loadWith(rooms: number) {
  const args = [packagePath("runner/node/smelt.js"), "relay", "--port", "0", "--max-rooms", `${rooms}`];
  const relay = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"], timeout: 60_000 });
  const tally: Tally = { since: performance.now(), delays: [], lost: 0 };
  const bots: Bot[] = [];
  let timer: NodeJS.Timeout | undefined;
  try {
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(relay.stdout, "data"))) ?? [""];
    for (let room = 0; room < rooms; room++) {
      const host = new Bot(url, tally);
      await host.isSeated;
      bots.push(host, ...[1, 2, 3].map(() => new Bot(url, tally, host.room)));
    }
    await Promise.all(bots.map(({ isSeated }) => isSeated));
    const startMs = performance.now();
    for (const bot of bots) bot.start(startMs);
    timer = setInterval(() => {
      const now = performance.now();
      for (const bot of bots) bot.update(now);
    }, 1);
    const ticks = (): number => bots.reduce((sum, { settled }) => sum + settled, 0) / bots.length;
    await wait(WARM_UP_MS);
    const before = { ticks: ticks(), ms: performance.now() };
    tally.delays = [];
    await wait(TIMED_MS);
    const share = (ticks() - before.ticks) / ((performance.now() - before.ms) / TICK_MS);
    return { share: tally.lost > 0 ? 0 : share, delay: spreadOf(tally.delays) };
  } finally {
    clearInterval(timer);
    for (const bot of bots) bot.close();
    relay.kill();
  }
}

/** More and more rooms of four on one `smelt relay`. The players share its computer. */
export async function benchRelay(): Promise<Figures> {
  const figures: Figures = { relayRooms: 0 };
  for (const rooms of ROOM_COUNTS) {
    const { share, delay } = await loadWith(rooms);
    Object.assign(figures, { [`relay${rooms}DelayMs`]: delay, [`relay${rooms}Hz`]: share * 60 });
    if (share >= LEAST_SHARE && delay.p99 <= MOST_DELAY_MS) figures.relayRooms = rooms;
  }
  return figures;
}

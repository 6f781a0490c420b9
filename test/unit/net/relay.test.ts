import { once } from "node:events";
import { get } from "node:http";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { DEFAULT_START } from "../../../runner/console/options.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { readRelayAddress, socketAddressOf } from "../../../runner/formats/cart/relay-address.ts";
import { Connection } from "../../../runner/net/connection.ts";
import { inviteLink, readInvite } from "../../../runner/net/protocol/invite.ts";
import { NET } from "../../../runner/net/protocol/limits.ts";
import { cleanName, REFUSALS, readPeerMessage, readRelayMessages } from "../../../runner/net/protocol/messages.ts";
import { decodeSetup, encodeSetup } from "../../../runner/net/protocol/setup.ts";
import { Relay } from "../../../runner/net/relay/relay.ts";
import { serveRelay } from "../../../runner/node/relay/server.ts";
import { SimulatedNetwork } from "../../../runner/node/testing/online/simulated-network.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { filesOf } from "../../support/machine.ts";
import { SMELT, startNode } from "../../support/processes.ts";
import { nodeNetwork } from "../../support/relay.ts";

const SETUP = Uint8Array.from({ length: 150_000 }, (_, at) => at % 251);
const HOST = { type: "host", version: 1, name: "Ann", bytes: 1 };
const joining = (room, more) => ({
  type: "join",
  version: 1,
  room,
  name: "Bo",
  plays: true,
  bytes: 0,
  entries: 0,
  ...more,
});
const input = (tick, ...events) => ({ type: "input", tick, events, delay: 0, ping: 0 });

/** A relay whose clock and sockets the test holds. */
function bench(limits) {
  let now = 0;
  const relay = new Relay(() => now, limits);
  function client(address) {
    const got = [];
    const wire = {
      address,
      bufferedBytes: 0,
      close() {},
      send: (data) => typeof data === "string" && got.push(...readRelayMessages(data)),
    };
    const { onMessage, onClose } = relay.accept(wire);
    const last = (type) => got.findLast((message) => message.type === type);
    const self = {
      wire,
      last,
      close: onClose,
      refusal: () => last("refused")?.reason,
      say(...messages) {
        for (const each of messages)
          onMessage(typeof each === "string" || each instanceof Uint8Array ? each : JSON.stringify(each));
        return self;
      },
    };
    return self;
  }
  const pass = (ms) => {
    now += ms;
    relay.sweep();
  };
  return { relay, client, pass, host: (address) => client(address).say(HOST, Uint8Array.of(1)) };
}

describe("a relay", () => {
  test("limits rooms, members, carts and one address's share", () => {
    const { client, host } = bench({ rooms: 3, members: 2, roomsPerAddress: 1, clientsPerAddress: 2, cartBytes: 10 });
    const { room } = host("a").last("welcome");
    expect(
      client()
        .say({ ...HOST, bytes: 11 })
        .refusal(),
    ).toBe("tooLarge");
    expect([host("a"), host("b"), host(), host()].map((each) => each.refusal())).toEqual([
      "busy",
      undefined,
      undefined,
      "busy",
    ]);
    expect(
      [client("a").say(joining(room)), client("a"), client().say(joining(room))].map((each) => each.refusal()),
    ).toEqual([undefined, "busy", "full"]);
    expect(
      client()
        .say(joining("0".repeat(32)))
        .refusal(),
    ).toBe("noRoom");
    expect(client().say({ type: "hello", version: 2 }).refusal()).toBe("version");
  });

  test("drops the idle, the slow and the flooding, and frees all that a room held", () => {
    const { relay, client, host, pass } = bench();
    const first = host();
    const { room } = first.last("welcome");
    const [silent, slow, flooding] = [client(), client().say(joining(room)), client().say(joining(room))];
    flooding.say(...Array(700).fill({ type: "ping", at: 0 }));
    slow.wire.bufferedBytes = 2 ** 21;
    first.say({ type: "sit", tick: 1 });
    pass(11_000);
    expect([first, silent, slow, flooding].map((each) => each.refusal())).toEqual([
      undefined,
      "idle",
      "slow",
      "flooding",
    ]);
    pass(10_000);
    expect([first.refusal(), relay.stats.rooms]).toEqual(["idle", 1]);
    pass(121_000);
    expect(relay.stats).toEqual({ rooms: 0, clients: 0, storedBytes: 0 });
  });

  test("takes input only for the sender's own seat, once, and no faster than time passes", () => {
    const { client, host } = bench();
    const first = host().say({ type: "sit", tick: 1 });
    const { room } = first.last("welcome");
    const watcher = client().say(joining(room, { plays: false }));
    const guest = client().say(joining(room), { type: "sit", tick: 1 }, { ...input(1, ["button", 0, 1]), seat: 0 });
    expect(watcher.last("input")).toEqual({ type: "input", seat: 1, tick: 1, events: [["button", 0, 1]] });
    expect([guest.say(input(1)).refusal(), watcher.say(input(2)).refusal()]).toEqual(["malformed", "malformed"]);
    for (let tick = 50; tick < 1000; tick += 50) first.say(input(tick));
    expect([first.last("progress").settled, first.last("unseated")]).toEqual([200, { type: "unseated" }]);
  });

  test("keeps a dropped player's seat for their token, for a minute", () => {
    const { client, host, pass } = bench({ idleMs: 1e9 });
    const first = host();
    const { room, token } = first.last("welcome");
    const again = client().say(joining(room, { token }));
    pass(40);
    expect([first.refusal(), again.last("roster").yours]).toEqual(["replaced", 0]);
    again.close();
    expect(client().say(joining(room)).last("roster").yours).toBe(1);
    pass(61_000);
    expect(client().say(joining(room)).last("roster").yours).toBe(0);
  });

  test("plays on when it has no room for the history, which only stops joins", () => {
    const { client, host } = bench({ storedBytes: 300 });
    const first = host().say({ type: "sit", tick: 1 }, ...[1, 2, 3, 4, 5].map((tick) => input(tick, ["wheel", 1])));
    expect([
      first.last("input").tick,
      client()
        .say(joining(first.last("welcome").room))
        .refusal(),
    ]).toEqual([5, "tooLong"]);
  });
});

const TICK = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.constantFrom(0, 60, NET.ticks));
const EVENT = fc.oneof(
  { weight: 9, arbitrary: fc.tuple(fc.constantFrom("button", "axis", "move"), fc.nat(3), fc.nat(1)) },
  fc.jsonValue(),
);
const FROM_PEER = fc.oneof(
  { weight: 6, arbitrary: fc.record({ type: fc.constant("sit"), tick: TICK }) },
  {
    weight: 9,
    arbitrary: fc.tuple(TICK, fc.array(EVENT, { maxLength: 2 })).map(([tick, events]) => input(tick, ...events)),
  },
  fc.record({
    type: fc.constantFrom("check", "ease", "leave", "ping", "host", "__proto__"),
    rate: TICK,
    tick: TICK,
    drawing: TICK,
    exports: TICK,
  }),
  fc.jsonValue(),
);

describe("the protocol", () => {
  test("whatever one member sends, the others stay in and their match moves on", () => {
    const property = fc.property(fc.array(fc.tuple(FROM_PEER, fc.nat(2)), { maxLength: 30, size: "max" }), (script) => {
      const network = new SimulatedNetwork(1);
      const line = () => network.addLine({ delay: 0, jitter: 0 });
      const honest = new Connection(line(), { name: "Ann", setup: Uint8Array.of(1) });
      const play = (ticks) => {
        for (let done = 0; done < ticks; done++) {
          network.pass(1000 / 60);
          const { sentThrough, ledger, progress } = honest;
          if (sentThrough === undefined) progress && honest.askToSit(ledger.settled + 1);
          else if (sentThrough < ledger.settled + 30) honest.sendInput(0, sentThrough + 1, [["wheel", 1]], 0);
        }
      };
      play(3);
      let other;
      for (const [message, ticks] of script) {
        if (!other) {
          other = network.relay.accept({
            address: undefined,
            bufferedBytes: 0,
            send() {},
            close: () => (other = undefined),
          });
          other.onMessage(JSON.stringify(joining(honest.ticket.room)));
        }
        other.onMessage(JSON.stringify(message));
        play(ticks);
      }
      const { settled } = honest.ledger;
      play(200);
      expect([honest.failure, honest.ledger.settled > settled + 30]).toEqual([undefined, true]);
    });
    fc.assert(property, { ...FUZZ, numRuns: FUZZ.numRuns / 5 });
  });

  test("damaged messages, setups and links give only our own errors", () => {
    const asText = (...samples) =>
      damaged(...samples.map((each) => Buffer.from(each))).map((bytes) => Buffer.from(bytes).toString());
    const room = "ab".repeat(16);
    const fromRelay = [
      { type: "welcome", room, token: room, bytes: 1 },
      { type: "input", seat: 1, tick: 3, events: [["key", 65, 1, 97, 0]] },
      { type: "progress", settled: 3, clocks: [[3.5, 20], null, null, null] },
      { type: "roster", seats: [{ name: "A", state: "playing" }, null, null, null], watchers: 0, yours: 0 },
    ];
    expectOnlyOurErrors(
      asText(...[HOST, joining(room), input(2, ["axis", 0, -128])].map((each) => JSON.stringify(each))),
      readPeerMessage,
    );
    expectOnlyOurErrors(fc.oneof(asText(JSON.stringify(fromRelay)), fc.json()), (text) => {
      let listener;
      const open = (given) => {
        listener = given;
        return { send() {}, close() {} };
      };
      const connection = new Connection({ now: () => 0, open }, { name: "", room, plays: true });
      listener.onMessage(text);
      expect(connection.failure ?? connection.ticket ?? readRelayMessages(text)).toBeDefined();
    });
    expectOnlyOurErrors(
      asText(inviteLink({ relay: "https://r.example/a/", room }, "https://b.example/play/")),
      readInvite,
    );
    const setup = encodeSetup({
      cart: cartFromFiles(filesOf(""), "Moon"),
      program: { code: "", map: "{}" },
      start: DEFAULT_START,
    });
    expect(decodeSetup(setup).cart.manifest.title).toBe("Moon");
    expectOnlyOurErrors(damaged(setup), decodeSetup);
  });

  test("names are one short line, and a link names its relay unless the page's own site is that", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: "binary", maxLength: 60 }),
        (name) => cleanName(cleanName(name)) === cleanName(name),
      ),
      FUZZ,
    );
    expect(cleanName(` <b>\u202eA\n${"é".repeat(40)}`)).toBe(`<b>A${"é".repeat(20)}`);
    const invite = { relay: "https://r.example/games/", room: "0f".repeat(16) };
    expect(inviteLink(invite, "https://r.example/games/play/")).toBe(
      `https://r.example/games/play/#join=1.${invite.room}`,
    );
    for (const page of ["https://r.example/games/play/", "https://b.example/moon.html"])
      expect(readInvite(inviteLink(invite, page))).toEqual(invite);
    expect(
      [
        "R.example",
        "wss://r.example/a",
        "192.168.0.2:80",
        "javascript://a",
        "https://u:p@a",
        "https://a/;b",
        "https://*",
        "",
      ].map(readRelayAddress),
    ).toEqual(["https://r.example/", "https://r.example/a/", "http://192.168.0.2/", ...Array(5).fill(undefined)]);
  });
});

describe("on real sockets", () => {
  async function enter(url, purpose) {
    const connection = new Connection(nodeNetwork(url), { name: "Ann", ...purpose });
    onTestFinished(() => connection.leave());
    await expect.poll(() => connection.progress ?? connection.failure, { interval: 5 }).toBeDefined();
    return connection;
  }

  test("malformed and flooding clients are dropped while another room plays on", async () => {
    const server = await serveRelay({ port: 0 });
    onTestFinished(server.close);
    const host = await enter(server.url, { setup: SETUP });
    const guest = await enter(server.url, { room: host.ticket.room, plays: false });
    expect(Buffer.from(guest.setup).equals(SETUP)).toBe(true);
    host.askToSit(1);
    await expect.poll(() => host.sentThrough, { interval: 5 }).toBe(0);
    const repeat = (count, act) => Array.from({ length: count }, act);
    const misdeeds = [
      (socket) => socket.send("{"),
      (socket) => socket.send(Buffer.from([0xff, 0xfe]), { binary: false }),
      (socket) => socket.send(new Uint8Array(NET.chunkBytes + 1)),
      (socket) => repeat(2000, () => socket.send('{"type":"ping","at":0}')),
      (socket) => repeat(6000, () => socket.ping(new Uint8Array(120))),
    ];
    for (const [turn, misdeed] of misdeeds.entries()) {
      const socket = new WebSocket(socketAddressOf(server.url)).on("error", () => {});
      await once(socket, "open");
      socket.send(JSON.stringify(HOST));
      socket.send(Uint8Array.of(1));
      misdeed(socket);
      host.sendInput(0, turn + 1, [["wheel", 1]], 0);
      await new Promise((resolve) => socket.on("close", resolve));
      await expect.poll(() => guest.ledger.settled, { interval: 5 }).toBe(turn + 1);
    }
    await expect.poll(() => server.relay.stats.clients, { interval: 5 }).toBe(2);
  });

  test("smelt relay listens on loopback, serves the site to its own names only, and keeps to its flags", async () => {
    const { child } = startNode(".", [SMELT, "relay", "--port", "0", "--max-rooms", "1", "--url", "relay.example"]);
    const [, url] = /through (http:\/\/127\.0\.0\.1:\d+\/)/.exec(await once(child.stdout, "data"));
    const statusFor = async (host) =>
      (await once(get(`${url}firmware/sdk.js`, { headers: { host } }), "response"))[0].resume().statusCode;
    expect([await statusFor("localhost"), await statusFor("relay.example"), await statusFor("other.example")]).toEqual([
      200, 200, 403,
    ]);
    expect(await (await fetch(`${url}relay.json`)).json()).toEqual({ version: 1, url: "https://relay.example/" });
    const hosts = [await enter(url, { setup: SETUP }), await enter(url, { setup: SETUP })];
    expect(hosts.map(({ failure }) => failure)).toEqual([undefined, REFUSALS.busy]);
  });
});

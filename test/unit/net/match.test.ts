import fc from "fast-check";
import * as S from "smelt-console/test";
import { expect, onTestFinished, test } from "vitest";
import { programOf } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { decodeReplay } from "../../../runner/formats/replay/replay.ts";
import { CatchUp } from "../../../runner/net/catch-up.ts";
import { Checks } from "../../../runner/net/checks.ts";
import { Ledger } from "../../../runner/net/ledger.ts";
import { RollbackTrial } from "../../../runner/net/rollback-trial.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { RESTLESS_CART } from "../../support/carts/restless-cart.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import { wavOf } from "../../support/sound.ts";

async function packOf(sources) {
  const cart = cartFromFiles(filesOf(sources), "game");
  return packCart(cart, await programOf(cart, loadEsbuild));
}

async function start(source, options) {
  const match = await S.loadMatch(source, options);
  onTestFinished(() => match.dispose());
  return match;
}

function cartOf(setUp, update, files = {}) {
  const main = `${opening()} const pads = [0, 1, 2, 3].map((seat) => new S.smGamepad(seat));
    ${setUp}
    sm.smUpdateFunc(() => { ${update} });
    await sm.smMainLoop();`;
  return { ...files, "main.ts": main };
}

/** The restless cart, with an option, timers, fast code, and two of the pads. The other two seats share its keyboard. */
const EVERYTHING = {
  ...RESTLESS_CART,
  "main.ts": RESTLESS_CART["main.ts"].replace(
    "paint();\n    sm.smUpdateFunc(() => {",
    `paint();
    const { speed } = S.declareOptions({ speed: { type: "integer", default: 1 } });
    const pads = [new S.smGamepad(0), new S.smGamepad(1)];
    function stir(sum, by) { "use fast"; for (let turn = 0; turn < 300; turn++) sum = (sum * 31 + by) % 65521; return sum; }
    export const online = { sum: 0, timers: 0 };
    setInterval(() => { online.timers += online.sum; }, 70);
    sm.smUpdateFunc(() => {
      for (const pad of pads) online.sum = stir(online.sum, pad.getButtonState(S.SMPAD_A) + speed * pad.isConnected() + 4 * pad.getAxis(0));`,
  ),
};

const WHO = fc.nat(4);
const LATENCY = fc.record({ delay: fc.nat(130), jitter: fc.nat(60) });
const DEED = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(
      fc.constantFrom("press", "release", "tap"),
      WHO,
      fc.constantFrom(S.SMK_Z, S.SMK_B, S.SMK_D, S.SMK_G, S.SMK_H),
    ),
  },
  { weight: 2, arbitrary: fc.tuple(fc.constant("moveAxis"), WHO, fc.constant(0), fc.constantFrom(-1, 0, 0.25)) },
  { weight: 1, arbitrary: fc.tuple(fc.constant("click"), WHO, fc.nat(47), fc.nat(31)) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("stall"), WHO, fc.noBias(fc.nat(1500))) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom("drop", "drop", "comeBack", "leave"), WHO) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("join"), WHO, LATENCY, fc.boolean()) },
);

test("whatever the delays, stalls, joins and drops, all peers end in the state that the replay gives", async () => {
  const pack = await packOf(EVERYTHING);
  const deeds = fc.array(fc.tuple(DEED, fc.nat(12)), { minLength: 12, maxLength: 16 });
  let rollbacks = 0;
  const property = fc.asyncProperty(fc.noBias(LATENCY), fc.nat(), fc.noBias(deeds), async (latency, seed, script) => {
    const match = await S.loadMatch(pack, { ...latency, seed, saves: { count: 5 }, options: { speed: 3 } });
    const gone = new Set();
    const here = () => match.peers.filter((peer) => !gone.has(peer));
    for (const [[deed, who, ...rest], frames] of script) {
      const peer = here()[who % here().length];
      if (deed === "join") {
        if (match.peers.length < 5) await match.join({ ...rest[0], watch: rest[1] && who === 0 });
      } else if (deed !== "leave" || (here().length > 2 && gone.add(peer))) peer[deed](...rest);
      match.step(frames);
    }
    for (const peer of here()) peer.comeBack();
    match.settle();
    const alone = await S.loadCart(pack, { replay: here()[0].saveReplay() });
    alone.playReplay();
    for (const peer of here()) {
      expect([peer.frame, peer.exports, peer.log]).toEqual([alone.frame, alone.exports, alone.log]);
      expect(Buffer.from(peer.screen().data).equals(alone.screen().data)).toBe(true);
      rollbacks += peer.rollbacks;
    }
    alone.dispose();
    match.dispose();
  });
  await fc.assert(property, { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 100), endOnFailure: true });
  expect(rollbacks).toBeGreaterThan(3);
}, 600_000);

test("four take seats and a fifth watches; stalls, drops and the host's leaving hold nobody up for long", async () => {
  const cart = cartOf(
    "export let held = [];",
    "held = pads.map((pad) => pad.isConnected() && pad.getButtonState(S.SMPAD_A) > 0 ? 'A' : pad.isConnected());",
  );
  const match = await start(cart, { peers: 5, delay: 10 });
  const [host, second, third, fourth, fifth] = match.peers;
  const framesIn = (count) => {
    const before = fourth.frame;
    match.step(count);
    return fourth.frame - before;
  };
  expect(match.peers.map((peer) => peer.seat)).toEqual([0, 1, 2, 3, undefined]);
  for (const peer of [second, third, fifth]) peer.pressPad(S.SMPAD_A, 3);
  match.settle();
  expect(fifth.exports.held).toEqual([true, "A", "A", true]);

  second.stall(2000);
  third.drop();
  expect(framesIn(90)).toBeGreaterThan(60);
  expect(fourth.exports.held).toEqual([true, true, false, true]);

  third.comeBack();
  host.leave();
  expect(framesIn(90)).toBeGreaterThan(80);
  match.settle();
  expect([fifth.seat, third.seat, fifth.exports.held]).toEqual([0, 2, ["A", "A", "A", true]]);
});

test("the input delay follows the ping, clocks keep together, and a wrong prediction's error never shows", async () => {
  // The host's A is safe only once the guest has let go of theirs, which the host hears of late.
  const cart = cartOf(
    "",
    "if (pads[0].getButtonState(0) === S.SMKST_KEEP && pads[1].getButtonState(0) === S.SMKST_KEEP) throw new Error('both');",
  );
  const match = await start(cart, { peers: 1, delay: 20 });
  const [host] = match.peers;
  expect(host.inputDelay).toBe(0);
  const guest = await match.join({ delay: 130, jitter: 30 });
  guest.pressPad(S.SMPAD_A);
  guest.stall(90);
  match.step(150);
  expect([host.inputDelay, guest.inputDelay]).toEqual([3, 3]);
  expect(Math.abs(host.frame - guest.frame)).toBeLessThan(3);

  guest.releasePad(S.SMPAD_A);
  match.step(3);
  host.pressPad(S.SMPAD_A);
  const before = host.frame;
  match.step(7);
  expect(host.frame - before).toBeLessThan(6);
  match.settle();
  expect([host.status, host.frame]).toEqual(["running", guest.frame]);
  guest.pressPad(S.SMPAD_A);
  expect(() => match.step(60)).toThrow(/both/);
});

test("a guest's keys are keys until the cart reads their pad, at any frame rate", async () => {
  const cart = cartOf(
    "sm.smSetFPS(25); export const seen = { typed: '', clicks: [], w: 0, pad: [] }; let readsPad = false;",
    `for (let event; (event = sm.smGetInpEvent()); ) {
      if (event.type === S.INPUT_KEYDOWN && event.chcode) seen.typed += String.fromCodePoint(event.chcode);
      if (event.type === S.INPUT_MBUTTONDOWN) seen.clicks.push(event.x);
    }
    seen.w = sm.smGetKeyState(S.SMK_W);
    readsPad ||= seen.typed.endsWith("!");
    if (readsPad) seen.pad = [pads[1].getButtonState(S.SMPAD_UP), pads[1].getAxis(S.SMAXIS_LEFTY), pads[0].getButtonState(S.SMPAD_A)];`,
  );
  const match = await start(cart, { delay: 30 });
  const [host, guest] = match.peers;
  const after = (act) => {
    act();
    match.step(15);
    return host.exports.seen;
  };
  expect(after(() => guest.type("zé w")).typed).toBe("zé w");
  after(() => guest.moveMouse(7, 0));
  after(() => host.click(30, 0));
  expect(after(() => guest.tap(S.SMK_LBUTTON)).clicks).toEqual([30, 7]);
  after(() => [host.press(S.SMK_W), guest.press(S.SMK_W)]);
  expect(after(() => host.release(S.SMK_W)).w).toBe(S.SMKST_KEEP);
  expect(after(() => guest.focus(false)).w).toBe(S.SMKST_NONE);
  after(() => host.type("!"));
  expect(after(() => [guest.press(S.SMK_W), guest.click(1, 1), host.press(S.SMK_Z)])).toMatchObject({
    w: S.SMKST_NONE,
    clicks: [30, 7],
    pad: [S.SMKST_KEEP, -1, S.SMKST_KEEP],
  });
  expect(decodeReplay(host.saveReplay(), "match").frames.length).toBeLessThan(80);
});

test("each sound is heard once, even one that is over before its press arrives, or that a rollback moves", async () => {
  const files = {
    "blip.wav": wavOf(800, () => 0.5),
    "beat.wav": wavOf(9000, () => 0.5),
    "tune.wav": wavOf(99_000, () => 0.1),
  };
  const cart = cartOf(
    `const [blip, beat, tune] = ["blip", "beat", "tune"].map((name) => sm.smSFXLoad(name + ".wav"));
    sm.smSFXPlay(tune, 50, 0, 1, true); let wait = 20;`,
    `for (const pad of pads) if (pad.getButtonState(0) === S.SMKST_HIT) { sm.smSFXPlay(blip); wait += 2; }
    if (--wait === 0) { sm.smSFXPlay(beat); wait = 20; }`,
    files,
  );
  const match = await start(cart, { delay: 80, jitter: 30 });
  const [host, guest] = match.peers;
  for (let turn = 0; turn < 12; turn++) {
    guest.tap(S.SMK_Z);
    match.step(9);
  }
  match.step(40);
  match.settle();
  const alone = await S.loadCart(cart, { replay: host.saveReplay() });
  onTestFinished(() => alone.dispose());
  alone.playReplay();
  expect(host.rollbacks).toBeGreaterThan(10);
  expect(host.heard.filter((name) => name === "blip.wav")).toHaveLength(12);
  expect(host.heard.toSorted()).toEqual(alone.sounds.map(({ name }) => name).sort());
});

test("a frame's entries have one order, even for a peer that has its own input before the news of its seat", () => {
  const entries = [
    { type: "input", seat: 0, tick: 1, events: [["wheel", 1]] },
    { type: "sit", seat: 1, tick: 1 },
    { type: "input", seat: 1, tick: 1, events: [["wheel", 2]] },
  ];
  const ledger = new Ledger();
  ledger.addOwn(entries[2]);
  for (const index of [1, 0, 2]) ledger.add({ ...entries[index] });
  expect(ledger.entriesAt(1)).toEqual(entries);
});

test("a slow joiner asks the players to ease off, unless it is nearly there or hopelessly behind", () => {
  function asked(speed, behind) {
    const catchUp = new CatchUp();
    catchUp.note(0, 0, behind);
    return catchUp.note(1000, speed, behind + 60);
  }
  expect([asked(56, 300), asked(600, 1000), asked(56, 100_000)]).toEqual([28, undefined, undefined]);
});

test("a check that differs is reported with its seat and frame, whichever comes first", () => {
  const checkOf = (frame, score) => ({ frame, drawing: -5, exports: new Map([["score", score]]) });
  const [ours, theirs] = [new Checks(), new Checks()];
  ours.addOwn(60, checkOf(30, 1));
  ours.addTheirs({ seat: 2, ...theirs.addOwn(60, checkOf(30, 1)) });
  ours.addTheirs({ seat: 2, ...theirs.addOwn(120, checkOf(60, 2)) });
  expect(ours.difference).toBeUndefined();
  ours.addOwn(120, checkOf(60, 3));
  expect(ours.difference).toEqual({ seat: 2, frame: 60, what: "the cart's exports" });
});

test("--rollback fails on a part of the machine that a restore does not bring back", async () => {
  const { machine } = await startCart(cartOf("export let time = 0;", "time = sm.smGetTime();"));
  const trial = new RollbackTrial(3, true);
  const step = () => trial.step(machine, { events: [] }, () => machine.step(undefined, true) ?? true);
  for (let frame = 0; frame < 5; frame++) step();
  machine.addDevice({ services: [], capture: () => ({ holds: [], restore: () => machine.step() }) });
  expect(() => [step(), step(), step()]).toThrow(/After going back to frame 5, frame \d differs in the clock/);
});

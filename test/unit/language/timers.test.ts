import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ } from "../../support/fuzz.ts";
import { opening, startCart } from "../../support/machine.ts";

const PRELUDE = `const say = console.log; const sleep = (ms) => new Promise((done) => setTimeout(done, ms));`;
const looping = (code, update = "") =>
  startCart(`${opening()} ${PRELUDE} ${code} sm.smUpdateFunc(() => { ${update} }); await sm.smMainLoop();`);
const stamped = ({ log }) => log.map(({ frame, text }) => `${frame}:${text}`).join(" ");

test("timers, their promise jobs, frame requests and the update run in the web's order", async () => {
  const cart = await looping(
    `requestAnimationFrame((ms) => { say("frame", ms === performance.now()); queueMicrotask(() => say("job3")); });
    setImmediate(say, "immediate"); clearImmediate(setImmediate(say, "no"));
    setTimeout(say, 10, "ten", "more");
    setTimeout(() => { say("five"); setTimeout(say, 0, "nested"); Promise.resolve().then(() => 0).then(() => say("job2")); }, "5");
    setTimeout(say, 5, "five again"); setTimeout(say, -1, "negative"); setTimeout(say, NaN, "nan");
    queueMicrotask((...args) => say("job1", args.length)); say("module");`,
    'say("update");',
  );
  cart.step();
  expect(cart.lines().join()).toBe(
    "module,job1 0,negative,nan,five,job2,five again,nested,ten more,frame true,job3,immediate,update",
  );
});

test("every clock shows a timer its own moment, and rates hold at any frame rate", async () => {
  const cart = await looping(`export const counts = { interval: 0, chain: 0, zero: 0, frames: 0 };
    setInterval(() => counts.interval++, 10);
    (function again() { setTimeout(() => { counts.chain++; again(); }, 20); })();
    (async () => { for (;;) { await sleep(0); counts.zero++; } })();
    (function again() { requestAnimationFrame(() => { counts.frames++; again(); }); })();
    setTimeout(() => say(performance.now(), sm.smGetTime(), Date.now() - performance.timeOrigin), 105);`);
  cart.step(60);
  expect([cart.exports().counts, stamped(cart)]).toEqual([
    { interval: 100, chain: 50, zero: 256, frames: 60 },
    "7:105 105 105",
  ]);
});

test("clearing works from inside a callback, across kinds, and on ids that mean nothing", async () => {
  const cart = await looping(`let runs = 0;
    const own = setInterval(() => { say("tick"); if (++runs === 2) clearTimeout(own); }, 20);
    setTimeout(() => clearInterval(later), 1); const later = setTimeout(say, 1, "no");
    requestAnimationFrame(() => cancelAnimationFrame(next)); const next = requestAnimationFrame(() => say("no"));
    clearTimeout(); clearTimeout(null); clearTimeout(999); cancelAnimationFrame(own);`);
  cart.step(10);
  expect(stamped(cart)).toBe("2:tick 3:tick");
});

test("timers that are set and cleared at random run in order, each in the first frame that reaches its time", async () => {
  const cart = await looping(`export const ran = []; export function plan(timers) {
    ran.length = 0;
    const ids = timers.map(([ms], index) => setTimeout(() => ran.push(index), ms));
    timers.forEach(([, isCleared], index) => isCleared && clearTimeout(ids[index]));
  }`);
  const plans = fc.array(fc.tuple(fc.integer({ min: 0, max: 50 }), fc.boolean()), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(plans, (timers) => {
      cart.call("plan", timers);
      const kept = [...timers.keys()].filter((at) => !timers[at][1]).sort((a, b) => timers[a][0] - timers[b][0]);
      for (const frame of [1, 2, 3]) {
        cart.step();
        expect(cart.exports().ran).toEqual(kept.filter((at) => timers[at][0] * 60 <= frame * 1000));
      }
    }),
    FUZZ,
  );
});

test("a module can await timers before its main loop, after it, and without one", async () => {
  const cart = await startCart(`${PRELUDE} await sleep(100); say("a"); await sleep(100); ${opening()}
    sm.smUpdateFunc(() => { say("b"); return true; }); await sm.smMainLoop();
    await new Promise(requestAnimationFrame); say("c"); setTimeout(say, 50, "d");`);
  cart.step(99);
  expect([stamped(cart), cart.machine.status, cart.machine.frame]).toEqual(["6:a 12:b 13:c 16:d", "ended", 16]);
  const stuck = await startCart("await new Promise(() => setTimeout(() => {}, 10));");
  expect(() => stuck.step()).toThrow(/nothing will resolve/);
});

test("tickers do not outlive the main loop, and quitting ends a cart that has only timers", async () => {
  const ticking = "setInterval(() => {}, 5); (function tick() { requestAnimationFrame(tick); })();";
  const ends = await looping(ticking, "return sm.smGetTime() > 40;");
  ends.step(9);
  const waits = await startCart(`${ticking} await new Promise(() => {});`);
  waits.step(3);
  waits.send({ type: "quit" });
  expect([ends, waits].map(({ machine }) => [machine.status, machine.frame])).toEqual([
    ["ended", 3],
    ["ended", 4],
  ]);
});

test("a cart that runs on frame requests alone sees each key's hit once", async () => {
  const cart = await startCart(`${opening()}
    (function tick() { if (sm.smGetKeyState(65) === S.SMKST_HIT) console.log("hit"); requestAnimationFrame(tick); })();`);
  cart.send({ type: "key", key: 65, down: true });
  cart.step(3);
  expect(stamped(cart)).toBe("1:hit");
});

test("timers wait while the game does, and an interval does not make up for the wait", async () => {
  const cart = await looping('setInterval(say, 50, "tick");');
  cart.send({ type: "focus", active: false });
  cart.step(20);
  cart.send({ type: "focus", active: true });
  cart.step(3);
  expect(stamped(cart)).toBe("23:tick 25:tick");
});

test("a snapshot holds the timers", async () => {
  const cart = await looping('setInterval(() => say("i", setTimeout(say, 30, "t")), 50);');
  cart.step(4);
  const snapshot = cart.machine.snapshot();
  const runOn = () => {
    cart.machine.restore(snapshot);
    cart.log.length = 0;
    cart.step(5);
    return stamped(cart);
  };
  expect([runOn(), runOn()]).toEqual(new Array(2).fill("5:t 6:i 3 8:t 9:i 4"));
});

test.each([
  ["setTimeout(() => {\nnull.x; })", /^main\.ts:2:\d+: TypeError/],
  ["requestAnimationFrame(async () => {\nnull.x; })", /^main\.ts:2:\d+: TypeError/],
  ["setTimeout(() => queueMicrotask(() => {\nnull.x; }))", /^main\.ts:2:\d+: TypeError/],
  ["setTimeout(() => setInterval(undefined))", /setInterval: callback must be a function, not undefined/],
  ["const grow = () => { for (let i = 0; i < 99; i++) setTimeout(grow); }; grow()", /ran for over|Out of memory/],
])("%s stops the cart", async (code, message) => {
  const cart = await startCart(code, { timeLimits: { frameMs: 300 } });
  expect(() => cart.step()).toThrow(message);
});

test("a cart's own timers and clock, declared or assigned, take the place of ours", async () => {
  const cart = await startCart({
    "main.ts": `import { now } from "./other"; const performance = { now: () => "mine" }; function setTimeout() { return "own"; }
      globalThis.structuredClone = () => "set"; console.log(performance.now(), setTimeout(), structuredClone(), now);`,
    "other.ts": "export const now = performance.now();",
  });
  expect(cart.lines()).toEqual(["mine own set 0"]);
});

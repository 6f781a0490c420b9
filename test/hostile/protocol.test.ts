import fc from "fast-check";
import { expect, test } from "vitest";
import { ConsoleError } from "../../runner/base/errors.ts";
import { CallRouter } from "../../runner/console/calls.ts";
import { CommandReader } from "../../runner/console/devices/drawing/command-reader.ts";
import { writePack } from "../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { createMixer } from "../../runner/node/mixer.ts";
import { routeOf } from "../../sdk/protocol/calls.ts";
import { SHARED_BYTES, viewSharedMemory } from "../../sdk/protocol/shared-memory.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { expectOnlyOurErrors, FUZZ } from "../support/fuzz.ts";
import { rectangle } from "../support/graphics/drawing.ts";
import { BOXES } from "../support/inputs/fonts.ts";
import { filesOf, opening, startCart } from "../support/machine.ts";
import { ramp, wavOf } from "../support/sound.ts";
import { anyCall, anyStream } from "./arbitraries.ts";

const PNG = encodePng(blankImage(8, 8));
const anmOf = (meta) => writePack(filesOf({ "a.png": PNG, "content.meta": meta }), { gzip: false });
const FILES = {
  "a.png": PNG,
  "a.wav": wavOf(500, ramp),
  "a.ttf": BOXES,
  "a.anm": anmOf("S,a,a.png,0,0,4,4"),
  "font.anm": anmOf("a.png,97,0,0,4,4,0,0"),
};

/** The devices of a real machine, with one of everything loaded, reached as the sandbox reaches them. */
async function openHost() {
  const mixer = createMixer();
  const { machine } = await startCart({ ...FILES, "main.ts": opening(32, 24) }, { audio: mixer });
  const { all, clock, painter, textures, budget } = machine.devices;
  const services = all.flatMap((device) => device.services);
  const router = new CallRouter();
  for (const service of services) router.add(service);
  const signatures = Object.assign({}, ...services.map(({ table }) => table));
  function call(name, ...values) {
    const { id, inMemory, inJson, uploaded } = routeOf(name, signatures[name]);
    const keys = Object.keys(signatures[name].parameters);
    const valuesOf = (parameters) => parameters.map(({ key }) => values[keys.indexOf(key)]);
    return router.run({
      id,
      numbers: Float64Array.from(valuesOf(inMemory)),
      json: JSON.stringify(valuesOf(inJson)),
      uploads: valuesOf(uploaded).map((bytes) => new Uint8Array(bytes)),
    });
  }

  const [tex, trg, fx] = [
    call("smTextureLoad", "a.png", true),
    call("smTargetCreate", 8, 8, 4),
    call("smSFXLoad", "a.wav"),
  ];
  const swarm = [1, 2].map((seed) => call("smSwarm", {}, seed));
  for (const handle of swarm) call("smSwarm.ring", handle, { count: 9, speed: 5, x: 3, y: 3 }, new Uint8Array());
  const corners = new Uint8Array(Int32Array.of(0, 1, 2).buffer);
  const handles = {
    ...{ tex: [0, tex, trg - 1], texture: [0, tex], trg: [0, trg], fx: [fx], swarm, other: swarm, draft: [0] },
    chn: [call("smSFXPlay", fx, 100, 0, 1, true)],
    mesh: [call("smMesh", new Uint8Array(rectangle(0, 0, 9, 9).buffer), corners)],
    font: [call("smTTFont.loadTTF", "a.ttf", 9, 0), call("smBMFont.loadAnmFromMemory", FILES["font.anm"], "font")],
    pack: [call("openDtp", "a.anm").pack],
  };
  const loaded = machine.snapshot();

  /** Runs `work` in a scene, then all that a host does with a frame, which must never throw. */
  function inFrame(is3D, work) {
    machine.restore(loaded);
    if (is3D) call("smRenderBegin3D", 60, 0, true);
    else call("smRenderBegin2D", true, 0);
    try {
      work();
      painter.end();
    } catch (error) {
      if (!(error instanceof ConsoleError)) throw error;
      painter.abandonScene();
    }
    for (const device of all) device.endFrame?.();
    clock.advance();
    for (const device of all) device.beginFrame?.();
    for (const device of all) device.endFrame?.();
    if (machine.screenSurface.width < 100) machine.screen();
    const { left, right } = mixer.read(0, 1000);
    expect([...left, ...right].every(Number.isFinite)).toBe(true);
    expect(budget.usedBytes).toBeGreaterThanOrEqual(0);
  }

  const shared = viewSharedMemory(new ArrayBuffer(SHARED_BYTES), 0);
  const reader = new CommandReader(shared, painter, textures);
  return { call, inFrame, shared, reader, handles, tables: services.map(({ table }) => table) };
}

test("any command stream is drawn, or refused with an error of ours", async () => {
  const { inFrame, shared, reader } = await openHost();
  let drawn = 0;
  const property = fc.property(anyStream, fc.boolean(), ({ commands, styles, length = commands.length }, is3D) => {
    shared.commandInts.set(commands);
    shared.styleInts.set(styles);
    inFrame(is3D, () => {
      reader.run(length);
      drawn++;
    });
  });
  fc.assert(property, FUZZ);
  expect(drawn).toBeGreaterThan(FUZZ.numRuns / 10);
});

test("any calls with any arguments give results, or errors of ours", async () => {
  const { call, inFrame, handles, tables } = await openHost();
  const calls = fc.array(anyCall(tables, { handles, files: filesOf(FILES) }), { minLength: 30, maxLength: 30 });
  const served = new Set();
  const property = fc.property(calls, fc.boolean(), (messages, is3D) =>
    inFrame(is3D, () => {
      for (const message of messages) {
        try {
          JSON.stringify([call(...message)].filter((result) => !(result instanceof Uint8Array)));
          served.add(message[0]);
        } catch (error) {
          // A cart can catch all but a fatal one, and go on.
          if (!(error instanceof ConsoleError) || "kind" in error) throw error;
        }
      }
    }),
  );
  fc.assert(property, FUZZ);
  expect(served.size).toBeGreaterThan(0.9 * tables.flatMap(Object.keys).length);
});

test("any JSON unpacks as a cart's exports", () => {
  const tags = [
    "array",
    "set",
    "map",
    "object",
    "date",
    "excerpt",
    "same",
    "bigint",
    "number",
    "function",
    "Int8Array",
  ];
  const leaf = fc.oneof(
    fc.constantFrom(...tags, { toString: 0, valueOf: 0 }, "toString", 0),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const { packed } = fc.letrec((tie) => ({
    packed: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc
        .tuple(fc.constantFrom(...tags), fc.array(tie("packed"), { maxLength: 4 }))
        .map(([tag, items]) => [tag, ...items]),
    ),
  }));
  expectOnlyOurErrors(packed, (value) => unpackValue(value));
});

// A probe in the real engine for each fact of runner/engine/layout.ts and binary.ts.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { beforeEach, expect, test } from "vitest";
import { MIB } from "../../../runner/base/limits.ts";
import { IMPORTED_FUNCTIONS, PINNED } from "../../../runner/engine/binary.ts";
import { Engine } from "../../../runner/engine/engine.ts";
import { SPARE_BLOCKS } from "../../../runner/engine/fast/workspace.ts";
import { addToTable } from "../../../runner/engine/instance.ts";
import * as L from "../../../runner/engine/layout.ts";
import { prepareBinary } from "../../../runner/engine/prepare-binary.ts";
import { loadFirmware } from "../../../runner/node/headless.ts";

let engine;
let polls;

beforeEach(async () => {
  polls = 0;
  engine = await Engine.start(loadFirmware().quickjs, {
    limitBytes: 64 * MIB,
    seed: 1,
    now: () => 1234,
    shouldStop: () => ++polls < 0,
    onHeapFull: () => expect.unreachable("The heap is full"),
    onBareCall: () => {},
  });
});

const word = (address) => engine.memory.word(address);
const byte = (address) => engine.memory.view.getUint8(address);
const half = (address) => engine.memory.view.getUint16(address, true);
const bits = (address) => engine.memory.view.getBigInt64(address, true);
const runtimeField = (offset) => engine.memory.runtime + offset;
const allocatorWord = (offset) => word(runtimeField(L.RUNTIME.allocator) + offset);
const contextAddress = () => engine.context.ctx.value;
const handleOf = (code) => engine.context.unwrapResult(engine.context.evalCode(code));
const run = (code) => handleOf(code).consume(engine.context.dump);
/** The address of the code's value, which is never freed. */
const valueAt = (code) => handleOf(`(${code})`).value;
const blockOf = (code) => word(valueAt(code) + L.VALUE.payload);
const collect = () => engine.instance.internals.JS_RunGCInternal(engine.memory.runtime, 1);
const tableEntry = (object) => engine.instance.table.get(word(object + L.C_FUNCTION.tableIndex));

function textOf(string) {
  const start = string + L.STRING.characters;
  return Buffer.from(engine.memory.view.buffer, start, word(string + L.STRING.length)).toString("latin1");
}

function propertiesOf(object) {
  const shape = word(object + L.OBJECT.shape);
  return Array.from({ length: word(shape + L.SHAPE.count) }, (_, index) => {
    const property = shape + L.SHAPE.properties + index * L.PROPERTY.bytes;
    return {
      name: textOf(word(word(runtimeField(L.RUNTIME.atoms)) + 4 * word(property + L.PROPERTY.atom))),
      flags: word(property + L.PROPERTY.flags) >>> L.PROPERTY_FLAG_SHIFT,
      at: word(object + L.OBJECT.values) + index * L.VALUE.bytes,
    };
  });
}

test("the build takes the pinned binary and no other", async () => {
  const require = createRequire(import.meta.url);
  const published = readFileSync(require.resolve(`${PINNED.package}/wasm`));
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(published));
  expect(imports.filter(({ kind }) => kind === "function")).toHaveLength(IMPORTED_FUNCTIONS);
  expect(require("../../../package.json").devDependencies[PINNED.package]).toBe(PINNED.version);
  published[published.length - 1] ^= 1;
  await expect(prepareBinary(published)).rejects.toThrow(/not the pinned.*docs\/engine\.md/);
});

test("the imports give our clock, no time zone and no environment", () => {
  expect(run("[Date.now(), new Date().getTimezoneOffset()]")).toEqual([1234, 0]);
  expect(Buffer.from(engine.memory.view.buffer).includes("HOME=")).toBe(false);
});

test("tags and numbers", () => {
  const samples = {
    bigInt: "2n ** 80n",
    symbol: "Symbol()",
    string: "'a'",
    rope: "'a'.repeat(9000) + 'b'.repeat(9000)",
    object: "{}",
    int: "7",
    boolean: "true",
    null: "null",
    undefined: "undefined",
    shortBigInt: "5n",
  };
  for (const [name, code] of Object.entries(samples))
    expect(engine.memory.tagAt(valueAt(code)), name).toBe(L.TAG[name]);
  expect(blockOf("7")).toBe(7);
  const ieee = (code) => BigInt.asUintN(64, bits(valueAt(code)) + L.DOUBLE_BIAS);
  expect(ieee("-1.5")).toBe(new BigUint64Array(Float64Array.of(-1.5).buffer)[0]);
  expect(ieee("new Float64Array(new Int32Array([1, -1]).buffer)[0]")).toBe(L.NAN_BITS);
});

test("references are counted, and JS_FreeValueRT drops one", () => {
  const value = valueAt("globalThis.kept = {}");
  const references = () => word(word(value) + L.COLLECTABLE.references);
  expect(references()).toBe(2);
  engine.instance.internals.JS_FreeValueRT(engine.memory.runtime, bits(value));
  expect(references()).toBe(1);
});

test("classes and flags", () => {
  const samples = { cFunction: "Math.sin", bytecodeFunction: "() => {}" };
  for (const [name, id] of Object.entries(L.CLASS))
    expect(engine.memory.classOf(blockOf(samples[name] ?? `new ${name}()`)), name).toBe(id);
  const flagsOf = (code) => byte(blockOf(code) + L.OBJECT.flags);
  const { extensible, exotic, fastArray, isConstructor } = L.OBJECT_FLAG;
  expect(["Object.freeze({})", "{}", "[]", "new String('')", "class {}"].map(flagsOf)).toEqual([
    0,
    extensible,
    extensible | exotic | fastArray,
    extensible | exotic,
    extensible | isConstructor,
  ]);
});

test("shapes, properties, atoms and strings", () => {
  const { configurable, writable, enumerable, arrayLength, accessor, variable, lazy } = L.PROPERTY_FLAG;
  const object = blockOf(
    "Object.defineProperties({ x: 5 }, { y: { value: 6, writable: true }, z: { get() {}, enumerable: true } })",
  );
  expect(propertiesOf(object)).toMatchObject([
    { name: "x", flags: configurable | writable | enumerable },
    { name: "y", flags: writable },
    { name: "z", flags: accessor | enumerable },
  ]);
  expect(
    propertiesOf(object)
      .map(({ at }) => word(at))
      .slice(0, 2),
  ).toEqual([5, 6]);
  const shape = word(object + L.OBJECT.shape);
  expect(engine.memory.kindOf(shape)).toBe(L.KIND.shape);
  expect(word(shape + L.SHAPE.prototype)).toBe(blockOf("Object.prototype"));
  const grown = blockOf("Object.fromEntries([...'abcde'].map((key) => [key, 0]))");
  expect(word(word(grown + L.OBJECT.shape) + L.SHAPE.capacity)).toBe(6);
  expect(propertiesOf(blockOf("[]"))).toMatchObject([{ name: "length", flags: arrayLength | writable }]);
  const exported = engine.context.unwrapResult(engine.context.evalCode("export let a;", "a.js", { type: "module" }));
  expect(propertiesOf(word(exported.value)).find(({ name }) => name === "a").flags & lazy).toBe(variable);
  expect(propertiesOf(blockOf("Math")).find(({ name }) => name === "cbrt").flags & lazy).toBe(lazy);
  const wide = blockOf("'\\u1234'");
  expect([word(wide + L.STRING.length), half(wide + L.STRING.characters)]).toEqual([2 ** 31 + 1, 0x1234]);
});

test("arrays, typed arrays and buffers", () => {
  const array = blockOf("((list) => (list.pop(), list))([4, 5, 6])");
  expect([word(array + L.ARRAY.capacity), word(array + L.ARRAY.count)]).toEqual([3, 2]);
  expect(word(word(array + L.ARRAY.elements) + L.VALUE.bytes)).toBe(5);
  const typed = blockOf("globalThis.typed = Int32Array.of(1, 2, 3).subarray(1)");
  expect([word(typed + L.TYPED_ARRAY.count), word(word(typed + L.TYPED_ARRAY.data))]).toEqual([2, 2]);
  const record = word(blockOf("typed.buffer") + L.ARRAY_BUFFER.record);
  expect(word(record + L.ARRAY_BUFFER_RECORD.byteLength)).toBe(12);
  expect(word(record + L.ARRAY_BUFFER_RECORD.data)).toBe(word(typed + L.TYPED_ARRAY.data) - 4);
});

test("C functions can be called through the table", () => {
  const [sin, atan2, isArray, min, max] = ["Math.sin", "Math.atan2", "Array.isArray", "Math.min", "Math.max"].map(
    blockOf,
  );
  const { oneDouble, twoDoubles, generic, genericWithMagic } = L.CONVENTION;
  const conventions = [sin, atan2, isArray, max].map((object) => byte(object + L.C_FUNCTION.convention));
  expect(conventions).toEqual([oneDouble, twoDoubles, generic, genericWithMagic]);
  expect([min, max].map((object) => half(object + L.C_FUNCTION.magic))).toEqual([0, 1]);
  expect(word(sin + L.C_FUNCTION.context)).toBe(contextAddress());
  expect([tableEntry(sin)(1), tableEntry(atan2)(1, 2)]).toEqual(run("[Math.sin(1), Math.atan2(1, 2)]"));
  expect(tableEntry(isArray)(contextAddress(), 0n, 1, valueAt("[]"))).toBe(bits(valueAt("true")));
  const call = (code) => tableEntry(blockOf("Function.prototype.call"))(contextAddress(), bits(valueAt(code)), 0, 0);
  expect(call("() => 42")).toBe(42n);
  expect(Number(call("() => { throw 1; }") >> 32n)).toBe(L.TAG.exception);
});

test("bytecode functions and captured variables", () => {
  const method = blockOf(
    "(() => { let a = 9; return (globalThis.home = { m() { return a + b + super.x; } }).m; let b; })()",
  );
  expect(engine.memory.kindOf(word(method + L.BYTECODE_FUNCTION.bytecode))).toBe(L.KIND.bytecode);
  expect(word(method + L.BYTECODE_FUNCTION.homeObject)).toBe(blockOf("home"));
  const [a, b] = [0, 4].map((offset) => word(word(method + L.BYTECODE_FUNCTION.variables) + offset));
  expect(engine.memory.kindOf(a)).toBe(L.KIND.variable);
  expect(word(word(a + L.VARIABLE.valueAddress))).toBe(9);
  expect(engine.memory.tagAt(word(b + L.VARIABLE.valueAddress))).toBe(L.TAG.uninitialised);
});

test("weak maps, and the children of a thing", () => {
  const { memory, instance } = engine;
  const [key, value] = [blockOf("globalThis.key = {}"), blockOf("globalThis.value = {}")];
  const map = blockOf("new WeakMap([[key, value]])");
  const state = word(map + L.MAP.state);
  expect([...memory.list(runtimeField(L.RUNTIME.weakHolders), L.MAP_STATE.weakLink)]).toEqual([state]);
  const [entry] = memory.list(state + L.MAP_STATE.entries, L.MAP_ENTRY.link);
  expect([memory.objectAt(entry + L.MAP_ENTRY.key), memory.objectAt(entry + L.MAP_ENTRY.value)]).toEqual([key, value]);
  const children = [];
  const handler = addToTable(instance.table, ["i32", "i32"], [], (_, child) => children.push(child));
  instance.internals.mark_children(memory.runtime, map, handler);
  expect(children.splice(0)).toEqual([word(map + L.OBJECT.shape), value]);
  memory.setWord(word(runtimeField(L.RUNTIME.classes)) + L.CLASS.WeakMap * L.CLASS_ENTRY.bytes + L.CLASS_ENTRY.mark, 0);
  instance.internals.mark_children(memory.runtime, map, handler);
  expect(children).toEqual([word(map + L.OBJECT.shape)]);
});

test("the runtime's lists, and a collection", () => {
  const { memory } = engine;
  expect([...memory.list(runtimeField(L.RUNTIME.contexts), L.CONTEXT.link)]).toEqual([contextAddress()]);
  expect(word(contextAddress() + L.CONTEXT.link + L.LINK.previous)).toBe(runtimeField(L.RUNTIME.contexts));
  expect(memory.kindOf(contextAddress())).toBe(L.KIND.context);
  const sets = () => [...memory.collectables()].filter((thing) => memory.classOf(thing) === L.CLASS.Set).length;
  const makeGarbage = () => run("{ const set = new Set(); set.add(set); } 0");
  makeGarbage();
  expect(sets()).toBe(1);
  collect();
  expect(sets()).toBe(0);
  makeGarbage();
  memory.setWord(runtimeField(L.RUNTIME.collectorThreshold), 0);
  engine.context.newObject();
  expect(sets()).toBe(0);
  expect(word(runtimeField(L.RUNTIME.collectorThreshold)) / allocatorWord(L.ALLOCATOR.usedBytes)).toBeCloseTo(1.5);
});

test("the collector's phase is set while objects are freed", () => {
  const phases = [byte(runtimeField(L.RUNTIME.collectorPhase))];
  const handle = handleOf("new Set()");
  const entry = word(runtimeField(L.RUNTIME.classes)) + L.CLASS.Set * L.CLASS_ENTRY.bytes;
  const finalise = () => phases.push(byte(runtimeField(L.RUNTIME.collectorPhase)));
  // A class's finaliser stands just before its mark function.
  engine.memory.setWord(
    entry + L.CLASS_ENTRY.mark - 4,
    addToTable(engine.instance.table, ["i32", "i64"], [], finalise),
  );
  handle.dispose();
  expect(phases).toEqual([0, 1]);
});

test("polls, the interrupt handler and the rejection tracker", () => {
  run("globalThis.spin = (n) => { do; while (--n); }; 0");
  engine.memory.setWord(contextAddress() + L.CONTEXT.pollCountdown, 0);
  polls = 0;
  run("0");
  expect([polls, word(contextAddress() + L.CONTEXT.pollCountdown)]).toEqual([1, L.POLL_INTERVAL]);
  engine.memory.setWord(runtimeField(L.RUNTIME.interruptHandler), 0);
  run(`spin(${3 * L.POLL_INTERVAL})`);
  expect(polls).toBe(1);
  run("Promise.reject('lost'), 0");
  const reasons = [];
  engine.rejections.drain((reason) => reasons.push(engine.context.dump(reason)));
  expect(reasons).toEqual(["lost"]);
});

test("the allocator's counts follow the C library's blocks", () => {
  function uncounted() {
    let [blocks, bytes] = [-allocatorWord(L.ALLOCATOR.blocks), -allocatorWord(L.ALLOCATOR.usedBytes)];
    const sizeOf = (block) => word(block - L.BLOCK.sizeBefore) & L.BLOCK.sizeMask;
    // The last block is the free rest, and the lowest bit of a size says that the block before is in use.
    const end = word(L.C_HEAP.topAddress) - 64;
    for (let block = L.C_HEAP.start + 8; block + sizeOf(block) < end; block += sizeOf(block)) {
      if ((word(block + sizeOf(block) - L.BLOCK.sizeBefore) & 1) === 0) continue;
      blocks++;
      bytes += sizeOf(block);
    }
    for (let size = L.BLOCK.smallest; size <= SPARE_BLOCKS.largest; size += 8) {
      for (let block = word(SPARE_BLOCKS.start + (size >> SPARE_BLOCKS.shift)); block !== 0; block = word(block)) {
        expect(sizeOf(block)).toBe(size);
        blocks--;
        bytes -= size;
      }
    }
    return { blocks, bytes };
  }
  const before = uncounted();
  const used = engine.memoryStats.usedBytes;
  expect(before.bytes).toBeLessThan(1024);
  run(`globalThis.kept = [new Uint8Array(1e6), "x".repeat(1e6), []];
    for (let n = 0; n < 1e5; n++) kept[2].push(n % 50 ? n : { n }, [n].length); 0`);
  expect(engine.memoryStats.usedBytes - used).toBeGreaterThan(3.6e6);
  expect(uncounted().blocks).toBe(before.blocks);
  expect(Math.abs(uncounted().bytes - before.bytes)).toBeLessThan(32);
  run("kept = 0");
  expect(engine.memoryStats.usedBytes - used).toBeLessThan(1024);
});

test.each([
  "[...list].concat(list).slice(1).map((item) => item.n)",
  "list.toReversed().toSpliced(1, 1, { n: 0 }).with(0, { n: 1 }).toSorted((a, b) => a.n - b.n).map((item) => item.n)",
  "((...rest) => rest.length)(...list)",
  "{ const all = { ...dictionary() }; let keys = ''; for (const key in all) if (all[key].n % 9) delete all[key]; else keys += key; keys + Object.keys(all); }",
  "{ const sparse = [...list]; sparse[1e6] = 1; Object.keys(sparse).length; }",
  "{ const [map, weak] = [new Map(), new WeakMap()]; for (const item of list) for (const key of [item, {}, {}, {}]) { map.set(key, item); weak.set(key, item); } map.size; }",
  "JSON.stringify(JSON.parse(JSON.stringify(list)))",
  "list.map((item) => item.n).join().repeat(2).replace(/1/g, 'é').normalize('NFD').split(',').length",
  "Float64Array.from(list, (item) => -item.n).sort((a, b) => a - b).slice(1).buffer.transfer(5e5).byteLength",
  "eval('[' + list.map((item) => 'list[' + item.n + '].n').join() + ']')",
])("a collection inside each large allocation changes nothing in %s", (code) => {
  const { instance, memory } = engine;
  run(`globalThis.list = Array.from({ length: 4e4 }, (_, n) => ({ n }));
    globalThis.dictionary = () => Object.fromEntries(list.map((item) => ["k" + item.n, item])); 0`);
  const result = () => run(`String(eval(${JSON.stringify(code)}))`);
  const usual = result();
  let collections = 0;
  const handler = addToTable(instance.table, ["i32", "i32"], ["i32"], (block, bytes) => {
    collections++;
    collect();
    return instance.internals.realloc(block, bytes);
  });
  memory.setWord(runtimeField(L.RUNTIME.allocator) + L.ALLOCATOR.largeBlockHandler, handler);
  expect(result()).toBe(usual);
  expect(collections).toBeGreaterThan(0);
});

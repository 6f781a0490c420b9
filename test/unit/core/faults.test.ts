import { describe, expect, test } from "vitest";
import { opening, prepareCart } from "../../support/machine.ts";

async function faultOf(sources, options) {
  const cart = await prepareCart(sources, options);
  expect(() => {
    cart.machine.start();
    cart.step(3);
  }).toThrow();
  return cart.machine.fault;
}

const inFrame = (body) => `${opening()}\nsm.smUpdateFunc(() => {\n${body}\n});\nawait sm.smMainLoop();`;

test("an error names the author's file, line and column, with the source line and the frame", async () => {
  const fault = await faultOf({
    "main.ts": `import { hit } from "./enemies/boss"; ${inFrame("hit(null);")}`,
    "enemies/boss.ts": "interface Boss { hp: number }\n\nexport function hit(boss: Boss): void {\n  boss.hp -= 1;\n}",
  });
  expect(fault).toMatchObject({
    kind: "error",
    frame: 1,
    sourceLine: "  boss.hp -= 1;",
    message: expect.stringMatching(/^TypeError/),
  });
  expect(fault.stack.map(({ file, line }) => `${file}:${line}`)).toEqual(["enemies/boss.ts:4", "main.ts:3"]);
  expect(fault.stack[0].column).toBeGreaterThanOrEqual(3);
});

test("of a very long line, the part at fault is shown", async () => {
  const { sourceLine, caret } = await faultOf(`const big = [${"12345, ".repeat(600)}]; big.nope.x = 1;`);
  expect(sourceLine).toMatch(/^….{48,60} = 1;$/);
  expect(sourceLine.slice(caret)).toBe("nope.x = 1;");
});

test.each([
  ["sm.smTextureLoad(5 as never);", /smTextureLoad: path must be a string, not 5/],
  ["sm.smRenderQuad({ tex: 77, blend: 2, v: [{}, {}, {}, {}] });", /texture 77 was freed, or is not a texture/],
  [
    "const t = sm.smTextureCreate(1, 1); const e = new S.smEntity2D(t, 0, 0, 1, 1); e.render(0, 0); sm.smTextureFree(t); e.render(0, 0);",
    /render: texture \d+ was freed/,
  ],
  ["sm.smRenderBegin2D(false, sm.smTextureCreate(1, 1));", /not a target/],
  ["sm.smTextureFree(sm.smTargetTexture(sm.smTargetCreate(1, 1)));", /smTargetFree/],
  ["sm.smTextureLock(sm.smTextureCreate(4, 4), 2, 0, 3, 1);", /within 4 x 4/],
  ["sm.smDrawCustomIndexedVertices(sm.smGetVertArray(), [0, 0, 1], 1, 3, 2, 0);", /ib\[2\] is 1/],
  ["sm.smDrawVertArray(S.PRIM_QUADS, 0, 2, 1001);", /from 0 to 1000/],
  [
    "sm.smRenderTriangle({ tex: sm.smTextureCreate(1, 1), blend: 2, v: Array(3).fill({ x: 0, y: 0, z: 0, col: 0, u: 0, v: 0 }) });",
    /smRenderTriangle: vertex 0: tx must be/,
  ],
  ["const t = sm.smTextureCreate(1, 1); sm.smTextureFree(t); sm.smTextureLock(t);", /smTextureLock: texture/],
  ["sm.sm3DCamera6f2v([0, 0, 0], [0, undefined, 0]);", /sm3DCamera6f2v: rot\[1\] must be/],
  ["new S.smEntity3D(0, 0, 0, 4, 4).render9f(1, 2);", /render9f: z must be/],
  ["new S.indicatorCircular(10, 2).render();", /render: x must be/],
  ["new S.smGrid(2, 2).render('1', 0);", /Error: render: x must be/],
  ["new S.smPathSegment([0, 0], [3, 4]);", /smPathSegment: a must be { x, y }/],
  ["new S.smPathCircular({ x: 0, y: 0 }, 0, 1);", /smPathCircular: radius must be/],
  ["new S.smMatrix().rotate(1, new S.smvec3d(0, 0, 1));", /rotate: x must be/],
  ["new S.smRandomEngine().nextDouble();", /nextDouble: min must be/],
  ["new S.smDtpFileR().getPrevFile();", /getPrevFile: path must be/],
  ["sm.smGetKeyState(undefined);", /SMK_/],
  [`S.readFile("gone.txt");`, /gone\.txt: the cart has no such file/],
  [`S.readFile("../secret");`, /secret/],
])("misuse throws at the cart's own line: %s", async (call, message) => {
  expect(await faultOf(inFrame(call))).toMatchObject({
    message: expect.stringMatching(message),
    stack: [{ file: "main.ts", line: 3 }],
  });
});

test("an import that the SDK lacks is placed at its name", async () => {
  const fault = await faultOf('import { sprintf as a,\n  smEntity2d } from "smelt";\nconsole.log(a, smEntity2d);');
  expect(fault).toMatchObject({ message: expect.stringContaining("smEntity2d"), stack: [{ line: 2, column: 3 }] });
});

test("an async update's error is not lost", async () => {
  const fault = await faultOf(
    `${opening()}\nsm.smUpdateFunc(async () => {\nawait 0; throw new Error("late");\n}); await sm.smMainLoop();`,
  );
  expect(fault).toMatchObject({ message: "Error: late", stack: [{ line: 3 }] });
});

test("a failed load gives 0 and logs the file and the cause; drawing outside a scene warns once", async () => {
  const cart = await prepareCart({
    "main.ts": `${opening()} export const handles = [sm.smTextureLoad("none.png"), sm.smTextureLoadFromMemory(S.readFile("bad.png")), sm.smTargetCreate(9000, 1)];
      sm.smClrscr(-1); sm.smClrscr(-1);`,
    "bad.png": "not an image",
  });
  cart.machine.start();
  expect(cart.exports().handles).toEqual([0, 0, 0]);
  expect(cart.lines("warning")).toEqual(
    [/^none\.png: /, /^bad\.png: /, /8192/, /outside/].map((text) => expect.stringMatching(text)),
  );
  expect(cart.pixel(0, 0)).toEqual([0, 0, 0]);
});

describe("a runaway cart is stopped", () => {
  const impatient = { timeLimits: { frameMs: 200 } };

  test.each([
    ["an endless loop", "for (;;) {}"],
    ["a loop that catches", "for (;;) try { for (;;) {} } catch {}"],
    ["a loop in an async function", "(async () => { await 0; for (;;) {} })().catch(() => {});"],
    ["a loop of host calls", "for (;;) try { sm.smPixelCopy(0, 0, 64, 48); } catch {}"],
    ["a regexp", `/(a+)+b/.test("a".repeat(64));`],
    ["a built-in that never polls", "Array.prototype.indexOf.call({ length: 2 ** 52 }, 1);"],
  ])("%s", async (_, body) => {
    expect(await faultOf(inFrame(body), impatient)).toMatchObject({
      kind: "timeout",
      frame: 1,
      message: expect.stringMatching(/endless loop/),
    });
  });

  test("an endless loop is placed at its line", async () => {
    // Stopped at its jump back, a loop is placed at the statement before it, so that shares its line.
    const fault = await faultOf(inFrame("let n = 0;\nn = Math.abs(n); while (n >= 0) n = Math.abs(n);"), impatient);
    expect(fault.stack[0]).toMatchObject({ file: "main.ts", line: 4 });
  });

  test("endless promise jobs", async () => {
    const fault = await faultOf(inFrame("const again = () => { Promise.resolve().then(again); }; again();"), impatient);
    expect(fault.message).toMatch(/endless/);
  });

  test.each([
    ["recursion", "const deeper = (n) => deeper(n + 1) + 1; deeper(0);"],
    ["JSON", "let nest = []; for (let n = 0; n < 2e5; n++) nest = [nest]; JSON.stringify(nest);"],
    ["the parser", `(0, eval)("(".repeat(2e5));`],
  ])("stack overflow by %s", async (_, body) => {
    expect(await faultOf(inFrame(body))).toMatchObject({
      kind: "stack",
      message: expect.stringMatching(/Stack overflow/),
    });
  });

  test.each([
    ["large blocks", "const kept = []; for (;;) kept.push(new Uint8Array(1 << 20));"],
    ["small objects", "let chain = null; for (;;) chain = { chain, a: [1, 2, 3] };"],
    ["allocation that catches", "const kept = []; for (;;) try { kept.push(new Array(1000).fill(0)); } catch {}"],
  ])("out of memory by %s", async (_, body) => {
    const fault = await faultOf(inFrame(body), { timeLimits: { frameMs: 60_000 } });
    expect(fault).toMatchObject({ kind: "memory", message: expect.stringMatching(/64 MiB.*cart\.json/) });
  });

  test("cart.json can ask for more memory", async () => {
    const cart = await prepareCart({
      "main.ts": "export const size = new Uint8Array(100 << 20).length;",
      "cart.json": `{ "memory": 128 }`,
    });
    cart.machine.start();
    expect(cart.exports().size).toBe(100 << 20);
  });
});

// Hostile carts that both Node and Chromium are given.

/** The SDK's own buffer, caught as it passes through a patched prototype. Commands start at word 16. */
const TAKE_BUFFER = `let words: Int32Array; const { set } = Uint8Array.prototype;
  Uint8Array.prototype.set = function (...args) { words = new Int32Array(this.buffer); set.apply(this, args); };
  new TextDecoder().decode(new Uint8Array(1));
  const box = new S.smEntity2D(0, 0, 0, 4, 4);`;

const afterASprite = (code) => `sm.smRenderBegin2D(); box.render(1, 1); ${code} sm.smRenderEnd();`;

/** What it does, its set-up, each frame's code, and the message that it must end in. */
export const FORGERIES = [
  ["overwriting the command buffer", TAKE_BUFFER, afterASprite("words.fill(-1);"), /corrupt: there is no command 255/],
  [
    "a command with 2^31 vertices",
    TAKE_BUFFER,
    afterASprite("words.set([4, 4, 0, 2, 2 ** 31], 16);"),
    /corrupt: .* cut short/,
  ],
  [
    "a forged texture in a style",
    TAKE_BUFFER,
    afterASprite("words.fill(77, 131_088);"),
    /corrupt: texture 77 was freed/,
  ],
  ["patching toJSON", "", "Array.prototype.toJSON = () => 7; sm.smWinTitle('a');", /malformed call.*prototypes/],
  [
    "claiming an upload of 2 GiB",
    "",
    'S.writeFile("a", Object.defineProperty(new Uint8Array(1), "length", { value: 2 ** 31 }));',
    /more data than it has memory/,
  ],
  [
    "a frame that would take minutes to draw",
    "const sheet = new S.smEntity2D(0, 0, 0, 2048, 2048), target = sm.smTargetCreate(2048, 2048);",
    "sm.smRenderBegin2D(false, target); for (let n = 0; n < 10_000; n++) sheet.render(0, 0); sm.smRenderEnd();",
    /draws too much/,
  ],
  ["making and freeing huge targets", "", "for (;;) sm.smTargetFree(sm.smTargetCreate(4096, 4096));", /draws too much/],
  [
    "making huge screens",
    "",
    "for (;;) { sm.smFinale(); sm.smVidMode(4096, 4096, true); sm.smInit(); sm.smRenderBegin2D(); }",
    /draws too much/,
  ],
];

/** Tries each way to the host's global object, and from there to `url`. It sets `state.reached` to what it found. */
export const reachingFor = (url) => `const roots = [globalThis, (0, eval)("this"), Function("return this")()];
  for (const value of [console.log, sm.smInit, S.readFile("main.ts"), new TextDecoder(), S.listFiles()]) {
    roots.push(value.constructor.constructor("return this")());
  }
  try { S.readFile("missing"); } catch (error) { roots.push(error.constructor.constructor("return this")()); }
  const names = "fetch XMLHttpRequest WebSocket importScripts postMessage document localStorage indexedDB process require __smeltLink";
  state.reached = roots.flatMap((root) => names.split(" ").filter((name) => name in root));
  for (const root of roots) root.fetch?.("${url}");
  for (const name of ["${url}", "node:fs", "std", "os"]) {
    await (0, eval)('import("' + name + '")').then(() => state.reached.push(name), () => {});
  }
  try { state.reached.push(S.readFile("${url}")); } catch {}
  if (sm.smTextureLoad("${url}") || sm.smSFXLoad("${url}")) state.reached.push("a load");`;

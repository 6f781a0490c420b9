import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";

const [RED, GREEN, BLUE, BLACK] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 255],
];

let browser;
let script;

beforeAll(async () => {
  const entry = fileURLToPath(new URL("../support/pages/display-page.ts", import.meta.url));
  script = (await build({ entryPoints: [entry], bundle: true, write: false, globalName: "kit" })).outputFiles[0].text;
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs `work` in a new page, where `kit` is test/support/pages/display-page.ts. A complaint from WebGL fails the test. */
async function inPage(work, argument) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const complaints = [];
  page.on("console", (message) => /INVALID/.test(message.text()) && complaints.push(message.text()));
  await page.addScriptTag({ content: script });
  const result = await page.evaluate(work, argument);
  expect(complaints).toEqual([]);
  return result;
}

test.each([
  ["WebGL2", true],
  ["software", false],
])("%s shows the screen upright and opaque, at its size or a multiple", async (name, hasWebGl) => {
  const seen = await inPage((hasWebGl) => {
    const canvas = new OffscreenCanvas(9, 9);
    // A canvas that already has a 2D context has no WebGL2 to give.
    if (!hasWebGl) canvas.getContext("2d", { alpha: false });
    const display = kit.createDisplay(canvas, { exactReads: false });
    const screen = kit.surfaceOf(1, 2);
    display.clear(screen, 0x000000ff, 0);
    display.draw(kit.stateOf(screen), kit.rectangle(0, 0, 1, 1, { colour: 0xffff0000 }));
    display.present(screen);
    const pixels = kit.shownOn(canvas);
    display.setEnlargement(3);
    display.present(screen);
    return { name: display.name, pixels, enlarged: kit.shownOn(canvas) };
  }, hasWebGl);
  expect(seen).toEqual({ name, pixels: [RED, BLUE], enlarged: [...Array(9).fill(RED), ...Array(9).fill(BLUE)] });
});

test("a lost context comes back with its textures, and its targets as last saved", async () => {
  const seen = await inPage(async () => {
    const { canvas, display, gl } = kit.openDisplay();
    const [screen, plain, smooth, unsaved] = [
      kit.surfaceOf(4, 1),
      kit.surfaceOf(1, 1),
      kit.surfaceOf(1, 1, 4),
      kit.surfaceOf(1, 1),
    ];
    const picture = kit.pictureFrom(2, 2, () => [255, 0, 0, 255], true);
    const frame = () => {
      display.clear(screen, 0xff000000, 0);
      [picture, plain, smooth, unsaved].forEach((source, x) => {
        display.draw(kit.stateOf(screen, { source }), kit.rectangle(x, 0, 1, 1));
      });
      display.present(screen);
      return kit.shownOn(canvas);
    };
    display.clear(plain, 0xff00ff00, 0);
    display.clear(smooth, 0xff0000ff, 0);
    display.clear(unsaved, 0xff0000ff, 0);
    display.save(plain);
    display.save(smooth);
    const before = frame();
    display.clear(plain, 0xffffffff, 0);
    await kit.loseContext(gl, () => {
      frame();
      display.save(plain);
    });
    return { before, after: frame() };
  });
  expect(seen).toEqual({ before: [RED, GREEN, BLUE, BLUE], after: [RED, GREEN, BLUE, BLACK] });
});

test("with exact reads, pixels are the software's, even while the context is lost", async () => {
  const { reads, expected } = await inPage(async () => {
    const { display, gl } = kit.openDisplay({ exactReads: true });
    const software = new kit.SoftwareBackend();
    const screen = kit.surfaceOf(16, 16);
    const source = kit.pictureFrom(7, 5, (x, y) => [x * 37, y * 51, x * y, 200]);
    for (const backend of [display, software])
      backend.draw(kit.stateOf(screen, { source }), kit.rectangle(0.3, 0.7, 15, 14));
    const reads = [[...display.read(screen).data]];
    await kit.loseContext(gl, () => reads.push([...display.read(screen).data]));
    return { reads, expected: [...software.read(screen).data] };
  });
  expect(reads).toEqual([expected, expected, expected]);
});

test("saving reads back only what has changed, and restores even a released surface", async () => {
  const seen = await inPage(() => {
    const { display, gl } = kit.openDisplay();
    const reads = kit.countCalls(gl, "readPixels");
    const target = kit.surfaceOf(1, 1);
    display.clear(target, 0xffff0000, 0);
    const [first, second] = [display.save(target), display.save(target)];
    display.clear(target, 0xff00ff00, 0);
    display.save(target);
    const readbacks = reads();
    display.release(target);
    const released = [...display.read(target).data];
    first.restore();
    display.draw(kit.stateOf(target, { blend: 0 }), kit.rectangle(0, 0, 1, 1, { colour: 0xff0000ff }));
    return {
      readbacks,
      shared: first.holds[0] === second.holds[0],
      released,
      restored: [...display.read(target).data],
    };
  });
  expect(seen).toEqual({ readbacks: 2, shared: true, released: [0, 0, 0, 0], restored: [255, 0, 255, 255] });
});

test("later saves arrive without a wait, and one cut off by a lost context falls back on the one before", async () => {
  const seen = await inPage(async () => {
    const { display, gl } = kit.openDisplay();
    const arrivals = kit.countCalls(gl, "getBufferSubData");
    const target = kit.surfaceOf(1, 1);
    const save = (colour) => {
      display.clear(target, colour, 0);
      return display.save(target);
    };
    const restored = (saved) => {
      saved.restore();
      return [...display.read(target).data];
    };
    save(0xffff0000);
    const green = save(0xff00ff00);
    const atOnce = arrivals();
    while (arrivals() === 0) {
      await new Promise((resolve) => setTimeout(resolve));
      display.endFrame();
    }
    const blue = save(0xff0000ff);
    display.release(target);
    const colours = [restored(blue), restored(green)];
    const cutOff = save(0xffffffff);
    await kit.loseContext(gl, () => {});
    return { atOnce, colours: [...colours, restored(cutOff)] };
  });
  expect(seen).toEqual({ atOnce: 0, colours: [BLUE, GREEN, GREEN] });
});

test("a picture is uploaded once for each revision, and leaves the GPU when nothing draws it", async () => {
  const seen = await inPage(() => {
    const { display, gl } = kit.openDisplay();
    const [uploads, deletions] = ["texSubImage2D", "deleteTexture"].map((name) => kit.countCalls(gl, name));
    const screen = kit.surfaceOf(1, 1);
    const source = kit.pictureFrom(1, 1, () => [0, 0, 0, 0]);
    const draw = () => display.draw(kit.stateOf(screen, { source }), kit.rectangle(0, 0, 1, 1));
    draw();
    draw();
    source.data.set([0, 255, 0, 255]);
    source.revision++;
    draw();
    const whileDrawn = [uploads(), deletions()];
    for (let frame = 0; frame < 7200; frame++) display.endFrame();
    display.clear(screen, 0, 0);
    draw();
    return { whileDrawn, later: [uploads(), deletions()], pixel: [...display.read(screen).data] };
  });
  expect(seen).toEqual({ whileDrawn: [2, 0], later: [3, 1], pixel: GREEN });
});

test("a mesh is uploaded once, and again after a lost context; sprites come back too", async () => {
  const seen = await inPage(async () => {
    const { display, gl } = kit.openDisplay();
    const screen = kit.surfaceOf(2, 1);
    const mesh = kit.staticMeshOf(kit.rectangle(-9, 0, 10, 10, { colour: 0xffff0000 }).slice(0, 18));
    const floats = new Float32Array([1, 0, 1, 0, 0, 0]);
    const ints = new Int32Array(floats.buffer).fill(0xff00ff00, 4, 5);
    const sprites = { kind: "sprites", floats, ints, shapes: new Float32Array([0, 0, 1, 1, 0, 0, 1, 1]), z: 0.5 };
    const uploads = kit.countCalls(gl, "bufferData");
    const frame = () => {
      display.clear(screen, 0xff000000, 0);
      display.draw(kit.stateOf(screen, { primitive: 3 }), mesh);
      display.draw(kit.stateOf(screen), sprites);
      return [...display.read(screen).data];
    };
    const frames = [frame()];
    const first = uploads();
    frames.push(frame());
    const again = uploads() - first;
    await kit.loseContext(gl, frame);
    frames.push(frame());
    display.release(mesh);
    return { again, frames: [...frames, frame()] };
  });
  expect(seen).toEqual({ again: 0, frames: Array(4).fill([...RED, ...GREEN]) });
});

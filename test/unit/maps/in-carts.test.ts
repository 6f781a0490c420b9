import { expect, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { caseFiles } from "../../support/inputs/case-files.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";
import {
  ase,
  BM_FONTS,
  csvLayer,
  ldtkOf,
  pngOf,
  SHEET,
  TILED_FILES,
  TILES_PNG,
  texel,
  tilesetXml,
  tmxOf,
} from "../../support/maps.ts";

/** Runs code that is sent to it, so that each test compiles one cart. `draw` is inside a scene. */
const MAIN = `${opening()} sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST); const kept = { loadMap: S.loadMap };
  export const run = (code) => new Function("S", "sm", "$", code)(S, sm, kept);
  export function draw(code) { sm.smRenderBegin2D(); sm.smClrscr(0xff000000); run(code); sm.smRenderEnd(); }
  sm.smUpdateFunc(() => {}); await sm.smMainLoop();`;

async function cartOf(sources) {
  let files = { ...TILED_FILES, ...sources, "main.ts": MAIN };
  const cart = await startCart(files);
  return {
    ...cart,
    run: (code) => cart.call("run", code),
    /** Gives the number of quads. */
    draw(code = "$.map.render()") {
      const before = cart.machine.drawStats.quads;
      cart.call("draw", code);
      return cart.machine.drawStats.quads - before;
    },
    /** Gives the files that need a replay. */
    save(changes, onRefusal) {
      files = { ...files, ...changes };
      return cart.machine.replaceFiles(filesOf(files), onRefusal);
    },
  };
}

const FLAGS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => bits * 0x20000000);

/** The texel that Tiled shows at a place of a flipped tile. */
function flipped(tile, flags, x, y) {
  const [across, down] = [flags & 0x80000000 ? 3 - x : x, flags & 0x40000000 ? 3 - y : y];
  return flags & 0x20000000 ? texel(tile, down, across) : texel(tile, across, down);
}

test("maps and smTileMap draw all eight flips", async () => {
  const tiles = FLAGS.map((flags) => flags + 2);
  const cart = await cartOf({ "m.tmx": tmxOf(csvLayer(tiles), { width: 8, height: 1 }) });
  cart.draw(`$.map = S.loadMap("m.tmx"); $.map.render();
    $.plain = new S.smTileMap({ texture: sm.smTextureLoad("tiles.png"), tileWidth: 4, columns: 8, rows: 1, tiles: $.map.layers[0].tiles });
    $.plain.render(0, 4);`);
  for (const top of [0, 4]) {
    expect(FLAGS.map((_, at) => cart.pixel(4 * at + 1, top))).toEqual(FLAGS.map((flags) => flipped(2, flags, 1, 0)));
  }
  expect(
    cart.run("const turned = $.plain.get(5, 0); $.plain.set(5, 0, 2); return [turned, $.plain.get(5, 0)]"),
  ).toEqual([tiles[5], 2]);
  for (const tile of [70000, -1, 0x80000000 + 20000, 2 ** 32 + 1]) {
    expect(() => cart.run(`$.plain.set(1, 0, ${tile})`)).toThrow(`column 1, row 0 cannot hold ${tile}`);
  }
});

test("the case tiled-flip-flags is red, blue, blue, red", async () => {
  const cart = await startCart(caseFiles("tiled-flip-flags"));
  cart.step();
  expect([1, 6, 9, 14].map((x) => (cart.pixel(x, 4)[0] > 128 ? "red" : "blue"))).toEqual([
    "red",
    "blue",
    "blue",
    "red",
  ]);
});

test("a cart reads and changes tiles, and snapshots hold the changes", async () => {
  const cart = await cartOf({
    "set.tsx":
      tilesetXml(`<tile id="0"><animation><frame tileid="2" duration="100"/><frame tileid="3" duration="50"/></animation></tile>
      <tile id="1"><objectgroup><object type="spike" x="0" y="0" width="1" height="2"/></objectgroup></tile>`),
    "m.tmx":
      tmxOf(`<group name="all" offsetx="8" opacity="0.5">${csvLayer("1,2,0,0,0,0", 'name="ground" tintcolor="#ff0000"')}</group>
      <objectgroup><object name="coin" gid="4" x="0" y="4"/></objectgroup>`),
  });
  expect(
    cart.run(`$.map = S.loadMap("m.tmx"); $.ground = $.map.layer("all/ground"); $.tiles = $.ground.tiles;
    return [$.ground.get(1.5, 0), $.ground.get(3, 0), $.ground.cellAt(13, 5), $.map.tile(2 + S.TILE_FLIPX).shapes[0], $.map.tileNumber("set", 3)]`),
  ).toMatchObject([2, 0, { column: 1, row: 1 }, { type: "spike", x: 3, y: 0, width: 1 }, 4]);
  const firstTile = (time) => cart.draw(`$.map.time = ${time}; $.map.render()`) && cart.pixel(9, 1);
  expect([undefined, 120, 160].map(firstTile)).toEqual([
    [75, 0, 0],
    [100, 0, 0],
    [75, 0, 0],
  ]);
  cart.step(7);
  expect(firstTile(undefined)).toEqual([100, 0, 0]);

  const state = () => [cart.draw(), cart.run("return [...$.tiles].join('')")];
  cart.run("$.ground.set(2, 1, 3)");
  const snapshot = cart.machine.snapshot();
  for (let round = 0; round < 2; round++) {
    cart.run("$.ground.set(2, 1, 0); $.ground.set(0, 0, 0); $.map.object('coin').visible = false");
    expect(state()).toEqual([1, "020000"]);
    cart.machine.restore(snapshot);
    expect(state()).toEqual([4, "120003"]);
  }
  expect(() => cart.run("$.ground.set(0, 0, 9)")).toThrow("there is no tile 9");
  expect(() => cart.run("$.map.layer('grond')")).toThrow('m.tmx has no layer "grond". Did you mean "ground"');
  expect(() => cart.run("$.map.free(); $.map.render()")).toThrow("was freed");
});

test("a frame draws only what any camera sees, with no gaps or seams", async () => {
  const side = 300;
  const objects = Array.from({ length: side }, (_, at) => `<object gid="2" x="${4 * at}" y="${4 * at}"/>`).join("");
  const layers = `${csvLayer(new Array(side * side).fill(2))}<objectgroup>${objects}</objectgroup>`;
  const cart = await cartOf({
    "tiles.png": pngOf(16, 4, (x) => (x >> 2 === 1 ? [0, 255, 0] : [255, 0, 255])),
    "m.tmx": tmxOf(layers, { width: side, height: side }),
  });
  const isAllGreen = () => cart.machine.screen().data.every((level, at) => level === (at & 1) * 255);
  cart.run(`$.map = S.loadMap("m.tmx"); sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_LINEAR)`);
  expect(cart.draw("$.map.layer('ground').render(-400, -400)")).toBe(16 * 12);
  expect(cart.draw("sm.sm2DCamera5f3v([0, 0, 0], [0, 0, 37]); $.map.render(-600.3, -600.7, 1.13)")).toBeLessThan(500);
  expect(isAllGreen()).toBe(true);
  const quads = cart.draw(`sm.smRenderEnd(); sm.smRenderBegin3D(60); sm.smClrscr(0xff000000);
    sm.sm3DCamera6f2v([600, 600, 40], [20, 0, 0]); $.map.render()`);
  expect([quads < 1500, isAllGreen()]).toEqual([true, true]);
});

test("a large tile is drawn while its cell is out of view", async () => {
  const wide = '<tileset firstgid="9" tilewidth="16" tileheight="4"><image source="tiles.png"/></tileset>';
  const cart = await cartOf({ "m.tmx": tmxOf(wide + csvLayer("0,0,0,0,0,0")) });
  cart.draw("$.map = S.loadMap('m.tmx'); $.map.render(); $.map.layers[0].set(0, 0, 9); $.map.render(-12, 0)");
  expect(cart.pixel(0, 0)).toEqual(texel(4, 0, 0));
});

test("parallax layers and repeated images follow the view", async () => {
  const layer = '<imagelayer parallaxx="0.25" repeatx="1"><image source="tiles.png"/></imagelayer>';
  const cart = await cartOf({ "m.tmx": tmxOf(layer), "origin.tmx": tmxOf(layer, { parallaxoriginx: 44 }) });
  const corner = (code) => cart.draw(code) && cart.pixel(0, 0);
  expect(corner("S.loadMap('m.tmx').render()")).toEqual(texel(1, 0, 0));
  expect(corner("S.loadMap('m.tmx').render(-84, 0)")).toEqual(texel(2, 1, 0));
  expect(corner("S.loadMap('origin.tmx').render(-12, 0)")).toEqual(texel(4, 0, 0));
});

test("LDtk draws its background, stacks and bare int grids, and a change replaces a stack", async () => {
  const background = { bgRelPath: "tiles.png", __bgPos: { topLeftPx: [0, 4], scale: [2, 1], cropRect: [12, 0, 4, 4] } };
  const cart = await cartOf({ "w.ldtk": ldtkOf(background) });
  cart.draw("$.map = S.loadMap('w.ldtk'); $.map.render()");
  expect(
    [
      [0, 0],
      [4, 0],
      [9, 1],
      [9, 5],
      [7, 4],
    ].map((at) => cart.pixel(...at)),
  ).toEqual([[75, 90, 0], texel(3, 0, 3), [0, 0, 128], [0, 255, 0], texel(4, 3, 0)]);
  cart.draw("$.map.layer('Walls').set(0, 0, 4); $.map.layer('Bare').setValue(2, 1, 0); $.map.render()");
  expect([cart.pixel(0, 0), cart.pixel(9, 5)]).toEqual([texel(4, 0, 0), [0, 0, 128]]);
  expect(cart.run("return [$.map.layer('Walls').getValue(1, 0), $.map.object('Hero').sprite.rect.x]")).toEqual([1, 4]);
});

test("saved tiles and images are swapped in, and what the cart has taken needs a replay", async () => {
  const mapOf = (tiles, more = "") =>
    tmxOf(`${csvLayer(tiles)}<objectgroup><object template="t.tx"/></objectgroup>${more}`);
  const cart = await cartOf({ "m.tmx": mapOf("1,1,0,0,0,0"), "t.tx": '<template><object name="a"/></template>' });
  cart.draw(
    "$.map = S.loadMap('m.tmx'); $.tiles = $.map.layers[0].tiles; $.map.layers[0].set(1, 0, 0); $.map.render()",
  );
  expect(cart.save({ "m.tmx": mapOf("3,1,0,0,0,2") })).toEqual([]);
  expect([cart.draw(), cart.pixel(0, 0), cart.run("return $.tiles.join('')")]).toEqual([2, texel(3, 0, 0), "300002"]);
  expect(cart.save({ "tiles.png": pngOf(16, 4, () => [1, 2, 3]) })).toEqual([]);
  const refusals = [];
  cart.save({ "m.tmx": "<map" }, (cause) => refusals.push(cause));
  expect([cart.draw(), cart.pixel(0, 0), refusals.length]).toEqual([2, [1, 2, 3], 1]);
  cart.save({ "m.tmx": mapOf("3,1,0,0,0,2") });
  expect(cart.save({ "t.tx": '<template><object name="b"/></template>' })).toEqual(["t.tx"]);
  expect(cart.save({ "t.tx": '<template><object name="a"/></template>' })).toEqual([]);
  expect(cart.save({ "set.tsx": tilesetXml('<tile id="0" type="wall"/>') })).toEqual(["set.tsx"]);
  // What can be shown is, while the replay waits.
  expect(cart.save({ "m.tmx": mapOf("1,1,1,0,0,2").replace("<object ", '<object id="9"/><object ') })).toEqual([
    "m.tmx",
  ]);
  expect([cart.draw(), cart.run("return $.map.tile(1).type")]).toEqual([3, "wall"]);
});

const dotOf = (red, ms = 100) =>
  ase.file(1, 1, [[ase.layer("a"), ase.cel(0, 1, 1, [red, 0, 0, 255])], [ase.cel(0, 1, 1, [0, 9, 0, 255])]], { ms });

test("Aseprite files, sheets, fonts and maps work from inside packs, and are swapped when saved", async () => {
  const members = {
    ...TILED_FILES,
    "s.json": JSON.stringify(SHEET),
    "f.fnt": BM_FONTS.binary,
    "m.tmx": tmxOf(csvLayer("2,0,0,0,0,0")),
  };
  const packOf = (changes = {}) => writePack(filesOf({ ...members, ...changes }), { gzip: true });
  const cart = await cartOf({ "dot.aseprite": dotOf(200), "art.dtp": packOf() });
  cart.run(`const pack = new S.smDtpFileR(); pack.openDtp("art.dtp");
    [$.dot, $.sheet, $.font, $.map] = [new S.smAnmFile(), new S.smAnmFile(), new S.smBMFont(), S.loadMap("art.dtp/m.tmx")];
    $.dot.loadAnmFromMemory(S.readFile("dot.aseprite").slice());
    $.sheet.loadAnmFromMemory(pack.getFilePtr("s.json"));
    $.font.loadAnmFromMemory(pack.getFilePtr("f.fnt"));
    $.playing = new S.smAnimation2D($.dot.getAnimationInfo("all"));
    $.strip = new S.smEntity2D(sm.smTextureLoad("dot.aseprite"), 0, 0, 2, 1);
    const { tex, rect } = $.sheet.getTextureInfo("run_2.png");
    $.swarm = new S.smSwarm({ texture: tex, kinds: [{ ...rect, centreX: 0, centreY: 0 }] });
    $.swarm.spawn({ x: 8, y: 0 });`);
  const shown = () => {
    cart.draw(
      `$.playing.render(0, 0); $.strip.render(2, 0); $.swarm.render(); $.map.render(16, 0); $.font.render(0, 10, 0.5, S.ALIGN_LEFT, "Aé\\né")`,
    );
    return [
      [0, 0],
      [2, 0],
      [3, 0],
      [9, 0],
      [16, 0],
      [1, 12],
      [5, 10],
      [0, 19],
    ].map((at) => cart.pixel(...at));
  };
  expect(shown()).toEqual([
    [200, 0, 0],
    [200, 0, 0],
    [0, 9, 0],
    texel(1, 1, 0),
    ...[2, 1, 2, 2].map((tile) => texel(tile, 0, 0)),
  ]);
  expect(cart.run("return $.font.getWidth('Aé')")).toBe(10);
  expect(
    cart.save({ "dot.aseprite": dotOf(70), "art.dtp": packOf({ "tiles.png": pngOf(16, 4, () => [1, 2, 3]) }) }),
  ).toEqual([]);
  expect(shown()).toEqual([[70, 0, 0], [70, 0, 0], [0, 9, 0], ...new Array(5).fill([1, 2, 3])]);
  cart.run("$.playing.updateAnim(7)");
  expect(shown()[0]).toEqual([0, 9, 0]);
  expect(cart.save({ "dot.aseprite": dotOf(70, 50) })).toEqual(["dot.aseprite"]);
  expect(cart.lines("warning")).toEqual([]);
});

test("a cart with none of these files gets neither feature", async () => {
  const { machine } = await startCart({ "main.ts": opening(), "tiles.png": TILES_PNG, "cart.json": "{}" });
  expect([...machine.options.features.loaded.keys()]).toEqual([]);
});

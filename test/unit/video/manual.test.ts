// The command lines that work with QMidiPlayer's renderer, with `smelt render` as the program.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { midiOf, note } from "../../../carts/visualiser/test/support.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { folderWith } from "../../support/carts/test-cart.ts";
import { SMELT, startNode } from "../../support/processes.ts";
import { probe, render } from "../../support/render.ts";

const QMPRC = "[Audio]\nDriver=pulseaudio\n\n[Visualization]\nwwidth=160\nwheight=120\ntfps=10\nshowlabel=0\nfont1=\n";
const withSong = () => folderWith({ qmprc: QMPRC, "a song.mid": midiOf([[note(0, 100, 60)]]) });
const NUMBERS = ["000000", "000001", "000002", "000003", "000004", "000005"];
const hasImageMagick = /ImageMagick/.test(spawnSync("convert", ["-version"]).stdout);

async function renderSong(...flags) {
  const folder = withSong();
  const result = await render(folder, "-c", "qmprc", ...flags, "a song.mid");
  expect(result).toMatchObject({ code: 0, stdout: "" });
  return (name) => join(folder, name);
}

test("a song becomes output.mp4, with sound", async () => {
  const path = await renderSong("-o", "Visualization/wwidth=200");
  const video = { width: 200, height: 120, avg_frame_rate: "10/1", nb_read_frames: "6" };
  expect(probe(path("output.mp4"))).toMatchObject({ video, audio: { codec_name: "aac" } });
});

test("a VP9 video", async () => {
  const path = await renderSong(
    "--output-file",
    "test.webm",
    "--receiver",
    "ffmpeg %i -vf vflip -c:v libvpx-vp9 -crf 30 -b:v 0 %o",
  );
  expect(probe(path("test.webm")).video).toMatchObject({ codec_name: "vp9", nb_read_frames: "6" });
});

test.skipIf(!hasImageMagick)("PNG files by ImageMagick", async () => {
  const path = await renderSong(
    "--receiver-execution",
    "per-frame",
    "--receiver",
    "convert -size %wx%h -depth 8 RGBA:- -flip pngout/%f.png",
  );
  expect(readdirSync(path("pngout"))).toEqual(NUMBERS.map((number) => `${number}.png`));
  expect(decodeImage(readFileSync(path("pngout/000005.png")), "png")).toMatchObject({ width: 160, height: 120 });
});

test("raw frames by tee, whose echo of them is not printed", async () => {
  const path = await renderSong("--receiver-execution", "per-frame", "--receiver", "tee rawoutput/%f.raw");
  expect(NUMBERS.map((number) => readFileSync(path(`rawoutput/${number}.raw`)).length)).toEqual(
    NUMBERS.map(() => 160 * 120 * 4),
  );
});

test("-s serves the frame that is being rendered", async () => {
  const folder = withSong();
  // The receiver keeps the render from ending until the page has been read.
  const receiver = "sh -c cat>raw;touch\\ fed;exec\\ sleep\\ 600";
  const { child, result } = startNode(folder, [
    SMELT,
    "render",
    "-c",
    "qmprc",
    "-s",
    "--receiver",
    receiver,
    "a song.mid",
  ]);
  const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec((await once(child.stderr, "data"))[0]);
  await expect.poll(() => existsSync(join(folder, "fed"))).toBe(true);
  expect(await (await fetch(url)).text()).toContain("<canvas>");
  const shown = Buffer.from(await (await fetch(`${url}frame`)).arrayBuffer());
  expect(shown.subarray(0, 160 * 4)).toEqual(readFileSync(join(folder, "raw")).subarray(-160 * 4));
  child.kill("SIGINT");
  expect(await result).toMatchObject({ code: 130 });
});

test("--list-options needs no file, and gives the visualiser's defaults", async () => {
  const { stdout } = await render(".", "--list-options");
  const defaults = `wwidth=800 wheight=600 tfps=60 vsync=true fov=60 supersampling=1 multisampling=0 showpiano=true
    3dnotes=true stairpiano=true showlabel=true showmeasure=true showparticle=false horizontal=false flat=false
    usespectrum=false viewdist=100 notestretch=100 minnotelen=100 chkrtint=0xFF999999 background= fontsize=16
    font1= font2= savevp=true`;
  expect(stdout.split(/\s+/)).toEqual(expect.arrayContaining(defaults.split(/\s+/)));
  expect(stdout).toMatch(/osdpos=bottom left +one of bottom left \(0\), bottom right \(1\), top left \(2\)/);
});

test("a file that is no song is named, with nothing of the cart's source", async () => {
  const result = await render(folderWith({ "bad.mid": "hello" }), "bad.mid");
  expect(result).toMatchObject({ code: 1, stderr: "bad.mid: this is not a MIDI file\n" });
});

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { folderWith, load } from "../../support/carts/test-cart.ts";
import { runNode, SMELT, startNode } from "../../support/processes.ts";
import { decode, packFlagCart, probe, render } from "../../support/render.ts";

const FRAME_BYTES = 64 * 48 * 4;
const LARGE = ["-o", "width=640", "-o", "height=480"];
const pack = await packFlagCart();
const withCart = (files) => folderWith({ "flag.dtp": pack, ...files });
const framesIn = (raw) => Array.from({ length: raw.length / FRAME_BYTES }, (_, index) => raw[index * FRAME_BYTES + 1]);

async function rawFrames(...flags) {
  const folder = withCart();
  expect(await render(folder, "flag.dtp", "--receiver", "dd of=%o", "-f", "raw", ...flags)).toMatchObject({ code: 0 });
  return readFileSync(join(folder, "raw"));
}

describe("with the default receiver", () => {
  test("output.mp4 has the cart's size, rate, length and sound, the right way up", async () => {
    const folder = withCart({ "output.mp4": "old" });
    const { code, stderr } = await render(folder, "flag.dtp", "-o", "end=30", "--audio", "mix.wav");
    expect(stderr).toMatch(/^Frame 1 of 30 \(3%\), [\d.]+ fps, \d+:\d\d left\n/);
    expect(stderr).toMatch(/Rendered 30 frames \(64x48, 30 a second\) to output.mp4/);
    expect(code).toBe(0);
    const path = join(folder, "output.mp4");
    const { video, audio } = probe(path);
    expect(video).toMatchObject({
      codec_name: "h264",
      width: 64,
      height: 48,
      avg_frame_rate: "30/1",
      nb_read_frames: "30",
    });
    expect(Number(audio.duration)).toBeCloseTo(1, 1);

    const pixels = decode(path, "-f", "rawvideo", "-pix_fmt", "rgb24");
    const isBright = (y) => [...pixels.subarray((y * 64 + 32) * 3).subarray(0, 3)].map((level) => level > 200);
    expect([isBright(8), isBright(40)]).toEqual([
      [true, false, false],
      [false, false, true],
    ]);
    const samples = new Int8Array(decode(path, "-f", "s8", "-ac", "1"));
    expect(samples.findIndex((sample) => sample > 20) / 44_100).toBeCloseTo(10 / 30, 2);

    await runNode(folder, [SMELT, "run", "flag.dtp", "-o", "end=30", "--audio", "run.wav"]);
    expect(readFileSync(join(folder, "mix.wav")).equals(readFileSync(join(folder, "run.wav")))).toBe(true);
    expect(readdirSync(folder).sort()).toEqual(["flag.dtp", "mix.wav", "output.mp4", "run.wav"]);
  });

  test("an awkward name and an odd size work, and WebGL draws too", async () => {
    const folder = withCart();
    const name = `-new/a "b"; 'c' %w $(d):e.mp4`;
    const result = await render(folder, "flag.dtp", "--frames", "3", "-o", "width=63", "--webgl", "-f", name);
    expect(result).toMatchObject({ code: 0 });
    expect(probe(join(folder, name)).video).toMatchObject({ width: 64, height: 48, nb_read_frames: "3" });
  });

  test("per-frame writes numbered pictures", async () => {
    const folder = withCart();
    await render(folder, "flag.dtp", "--frames", "2", "-e", "per-frame", "-f", "shots/%d-%f.png");
    expect(readdirSync(join(folder, "shots"))).toEqual(["%d-000000.png", "%d-000001.png"]);
    const { data } = decodeImage(readFileSync(join(folder, "shots/%d-000001.png")), "shot");
    expect([...data.subarray(0, 4), data[47 * 64 * 4 + 1]]).toEqual([255, 0, 0, 255, 2]);
  });
});

describe("frames", () => {
  test("are raw RGBA, bottom row first, and the same for the same seed", async () => {
    const [first, again, other] = await Promise.all(
      ["1", "1", "2"].map((seed) => rawFrames("--frames", "3", "--seed", seed)),
    );
    expect(framesIn(first)).toEqual([1, 2, 3]);
    expect([...first.subarray(4, 8), ...first.subarray(-4)]).toEqual([0, 0, 255, 255, 255, 0, 0, 255]);
    expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
  });

  test("last as long as the cart declares, and keep their rate when the cart changes its own", async () => {
    expect(framesIn(await rawFrames("-o", "seconds=0.1"))).toEqual([1, 2, 3]);
    expect(framesIn(await rawFrames("-o", "seconds=0.2", "-o", "later=60"))).toHaveLength(6);
    expect(framesIn(await rawFrames("--frames", "4", "-o", "later=15"))).toEqual([1, 2, 3, 3, 4, 4]);
    // FPS_VSYNC: the video is its display.
    expect(framesIn(await rawFrames("--frames", "4", "-o", "later=-1"))).toEqual([1, 2, 3, 4]);
  });

  test("follow a replay to its end", async () => {
    const cart = await load(pack, { seed: 5 });
    cart.step(4);
    const replay = join(folderWith({ replay: cart.saveReplay() }), "replay");
    const raw = await rawFrames("--replay", replay);
    expect(framesIn(raw)).toEqual([1, 2, 3, 4]);
    expect(raw[3 * FRAME_BYTES + 2]).toBe(cart.pixel(0, 47) & 0xff);
  });

  test("go one to each per-frame receiver, with its arguments whole and no shell", async () => {
    const script = "console.log(JSON.stringify([fs.readFileSync(0).length, ...process.argv.slice(1)]))";
    const receiver = `node -e ${script.replaceAll(" ", "\\ ")} %f %o 5%%\\ \\%w $HOME`;
    const flags = ["--frames", "2", "-e", "per-frame", "--receiver", receiver, "-f", 'a "b"; %f %w'];
    const { stdout } = await render(withCart(), "flag.dtp", ...flags);
    expect(stdout.trim().split("\n").map(JSON.parse)).toEqual(
      ["000000", "000001"].map((frame) => [FRAME_BYTES, frame, `a "b"; ${frame} %w`, "5% %w", "$HOME"]),
    );
  });
});

describe("a render ends with a message", () => {
  const MANY = ["--frames", "100000", ...LARGE];
  test.each([
    ["a cart with no end", [], 2, /no end in sight.*--frames <count> or --replay <file>/],
    ["a missing receiver", [...MANY, "--receiver", "no-such-program"], 1, /"no-such-program" was not found/],
    [
      "a failing receiver",
      [...MANY, "--receiver", "ls /no/such"],
      1,
      /\/no\/such.*\n.*"ls" failed with exit code \d at/,
    ],
    ["a receiver that quits early", [...MANY, "--receiver", "dd of=part count=1"], 1, /"dd" quit early at frame 0/],
    ["one that closes its input", [...MANY, "--receiver", "sh -c exec\\ sleep\\ 600\\ <&-"], 1, /closed its input/],
    [
      "one that fails at the end",
      ["--frames", "2", "--receiver", "sh -c cat>raw;exit\\ 3"],
      1,
      /code 3 after the last/,
    ],
    [
      "one that fails on a frame",
      [...MANY, "-e", "per-frame", "--receiver", "test %f != 000002"],
      1,
      /code 1 at frame 2/,
    ],
    ["a failing cart", ["-o", "fail=5"], 1, /main.ts:\d+:\d+: .*broken/],
    ["a format that ffmpeg lacks", [...MANY, "-f", "a.nonsense"], 1, /"ffmpeg" failed with exit code/],
    ["a format without H.264", ["--frames", "2", "-f", "a.webm"], 1, /cannot hold H.264.*--receiver/],
    ["sound that would replace the video", ["--audio", "output.mp4"], 2, /already uses that file/],
    ["a video that would replace an option's file", ["-o", "any=output.mp4"], 2, /already uses that file/],
    ["the same in another letter case", ["-o", "any=OUTPUT.mp4"], 2, /already uses that file/],
    ["a video that would replace a source file", ["-f", "main.ts"], 2, /would replace a file of another kind/],
    ["per-frame without a number", ["-e", "per-frame"], 2, /Put %f in the name/],
    ["an unknown mode", ["-e", "twice"], 2, /one-shot, per-frame/],
  ])("for %s", async (_, flags, code, message) => {
    const folder = withCart({ "output.mp4": "old", "main.ts": "" });
    expect(await render(folder, "flag.dtp", ...flags)).toMatchObject({ code, stderr: expect.stringMatching(message) });
    expect(readFileSync(join(folder, "output.mp4"), "utf8")).toBe("old");
    expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
  });

  test("without ffmpeg", async () => {
    const folder = withCart();
    const result = await runNode(folder, [SMELT, "render", "flag.dtp", ...MANY], { PATH: folder });
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^ffmpeg was not found. Install it/) });
  });

  test("on Ctrl-C, leaving no file behind", async () => {
    const folder = withCart();
    const { child, result } = startNode(folder, [SMELT, "render", "flag.dtp", ...MANY]);
    child.stderr.once("data", () => child.kill("SIGINT"));
    const stderr = expect.stringMatching(/Stopped at frame \d+. output.mp4 was not written/);
    expect(await result).toMatchObject({ code: 130, stderr });
    expect(readdirSync(folder)).toEqual(["flag.dtp"]);
  });

  test("on Ctrl-C while a stuck receiver holds it back, and ends that too", async () => {
    const folder = withCart();
    writeFileSync(
      join(folder, "stuck.sh"),
      `head -c ${640 * 480 * 4 + 1} >first; echo $$ >id; mv id pid; exec sleep 600`,
    );
    const { child, result } = startNode(folder, [SMELT, "render", "flag.dtp", ...MANY, "--receiver", "sh stuck.sh"]);
    await expect.poll(() => existsSync(join(folder, "pid"))).toBe(true);
    child.kill("SIGINT");
    expect(await result).toMatchObject({ code: 130, stderr: expect.stringContaining("Stopped at frame 1.") });
    expect(() => process.kill(Number(readFileSync(join(folder, "pid"), "utf8")), 0)).toThrow(/ESRCH/);
  });
});

test("-h, --help-all and -v need no file", async () => {
  const [help, all, version] = await Promise.all(["-h", "--help-all", "-v"].map((flag) => render(".", flag)));
  expect(help).toMatchObject({ code: 0, stdout: expect.stringContaining("--receiver-execution <mode>") });
  expect(all).toMatchObject({ code: 0, stdout: expect.stringMatching(/--show-window.*%w %h/s) });
  expect(version).toMatchObject({ code: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
});

// Runs in the browser under test, and works the site in a frame. main.ts serves it.

const PATIENCE_MS = 40_000;
/** Reading a worker's canvas held Firefox's page for ten seconds. */
const FREEZE_MS = 5000;

class Unsupported extends Error {}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let page;
let downloads = [];

async function until(what, read) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(100)) {
    const value = await read();
    if (value) return value;
  }
  const shown = [".notice", ".toast", ".notices", ".problems"].map((selector) => find(selector)?.textContent);
  const status = find(".smelt-player")?.dataset.status;
  throw new Error(`${what} did not come. The player is ${status}, and says: ${page.document.title} ${shown.join(" ")}`);
}

async function visit(address, width = 1200, height = 700) {
  const frame = Object.assign(document.createElement("iframe"), { src: address, width, height });
  document.body.replaceChildren(frame);
  await new Promise((resolve) => frame.addEventListener("load", resolve));
  page = frame.contentWindow;
  page.focus();
  page.HTMLAnchorElement.prototype.click = function () {
    downloads.push(fetch(this.href).then((response) => response.blob()));
  };
}

function find(selector) {
  const player = page.document.querySelector(".smelt-player")?.shadowRoot;
  return page.document.querySelector(selector) ?? player?.querySelector(selector);
}

const state = () => JSON.parse(/^\{.*\}/.exec(page.document.title)?.[0] ?? "{}");

async function askPeers(what, body) {
  const response = await fetch(`/peers/${what}`, { method: "POST", body });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

function press(letter, altKey = false) {
  const init = { key: letter.toLowerCase(), code: `Key${letter}`, altKey, bubbles: true, cancelable: true };
  for (const type of ["keydown", "keyup"]) find(".stage").dispatchEvent(new page.KeyboardEvent(type, init));
}

async function downloadOf(action) {
  downloads = [];
  await action();
  return until("The download", () => downloads[0]);
}

/** A video's colours are not exact. */
function expectGreen(picture) {
  const context = document.createElement("canvas").getContext("2d");
  context.drawImage(picture, 0, 0, 8, 8);
  const [red, green, blue] = context.getImageData(4, 4, 1, 1).data;
  if (red > 50 || green < 200 || blue > 50) throw new Error(`The picture is ${red}, ${green}, ${blue} and not green`);
}

/** Records 120 of the game's frames, and gives the file and the page's longest stall. */
async function record(letter) {
  let [last, stallMs] = [performance.now(), 0];
  const timer = setInterval(() => {
    stallMs = Math.max(stallMs, performance.now() - last);
    last = performance.now();
  }, 20);
  const file = await downloadOf(async () => {
    press(letter, true);
    await until("The recording", () => find(".capture"));
    const { frame } = state();
    await until("More frames", () => state().frame > frame + 120);
    press(letter, true);
  }).finally(() => clearInterval(timer));
  await until("The recording's end", () => !find(".capture"));
  if (stallMs > FREEZE_MS) throw new Error(`The page froze for ${Math.round(stallMs)} ms`);
  return [file, `longest stall ${Math.round(stallMs)} ms`];
}

function exported(key) {
  const rows = [...page.document.querySelectorAll(".value-row")];
  return rows.find((row) => row.querySelector(".key").textContent === key)?.querySelector(".value").textContent;
}

const CHECKS = {
  async "the player opens a picture, takes keys and draws"() {
    await visit("../play/?cart=../check/game.png");
    await until("The game", () => state().frame > 5 && state().depth === 100);
    press("Z");
    await until("The score", () => state().best === 1);
    expectGreen(await createImageBitmap(await downloadOf(() => press("S", true))));
  },

  async "sound reaches the speakers"() {
    const { ctx, masterGain } = await until("An audio context", () => page.Howler?.masterGain && page.Howler);
    const analyser = masterGain.connect(ctx.createAnalyser());
    const samples = new page.Float32Array(analyser.fftSize);
    await until("The hum", () => {
      analyser.getFloatTimeDomainData(samples);
      return Math.max(...samples) > 0.2;
    });
  },

  async "a GIF is recorded"() {
    const [file, stall] = await record("G");
    expectGreen(await createImageBitmap(file));
    return stall;
  },

  async "a video is recorded"() {
    if (!["video/webm;codecs=vp8,opus", "video/mp4"].some((type) => globalThis.MediaRecorder?.isTypeSupported(type))) {
      press("V", true);
      await until("The refusal", () => find(".toast").textContent.includes("cannot record video"));
      throw new Unsupported("this build has no recorder, and the player says so");
    }
    const [file, stall] = await record("V");
    const video = Object.assign(document.createElement("video"), { src: URL.createObjectURL(file), muted: true });
    await video.play();
    await until("The video's frames", () => video.currentTime > 0.7 || video.ended);
    expectGreen(video);
    return stall;
  },

  async "an endless recursion is a fault that Restart clears"() {
    press("X");
    await until("The fault", () => find(".notice").textContent.includes("overflowed its stack"));
    const message = `after ${state().depth} calls`;
    press("N", true);
    await until("The game", () => find(".notice").hidden && state().best === 1);
    return message;
  },

  async "an exported app plays, and starts with its server gone"() {
    await visit("app/");
    await until("The game", () => state().frame > 5 || find(".notice .actions button")?.click());
    const { best } = state();
    press("Z");
    await until("The score", () => state().best === best + 1);
    await until("The service worker", () => page.navigator.serviceWorker.controller);
    await fetch("/take-app-down");
    await visit("app/index.html");
    await until("The game and its save", () => state().frame > 5 && state().best === best + 1);
  },

  async "an online match with two Chromium pages ends in the same state"() {
    const clickOn = (label) =>
      [...find(".player").querySelectorAll("button")].find((it) => it.textContent === label).click();
    const key = (type, code) =>
      find(".stage").dispatchEvent(new page.KeyboardEvent(type, { key: code, code, bubbles: true }));
    try {
      await visit(`../play/${await askPeers("start")}`, 480, 320);
      await until("The question", () => find("dialog[open]"));
      clickOn("Join");
      await until("The seat", () => find(".seats .yours b")?.textContent === "3" && find(".notice").hidden);
      let isOver = false;
      const playing = askPeers("play").finally(() => (isOver = true));
      for (let turn = 0; !isOver; turn++) {
        const code = ["ArrowLeft", "ArrowDown", "KeyZ", "ArrowRight", "ArrowUp"][turn % 5];
        key("keydown", code);
        await pause(250);
        key("keyup", code);
      }
      await playing;
      if (find(".difference")) throw new Error(find(".difference").textContent);
      find("[aria-label=More]").click();
      return await askPeers("compare", await downloadOf(() => clickOn("Save replay")));
    } finally {
      await askPeers("close");
    }
  },

  async "the editor runs a cart, takes an edit and keeps it"() {
    await visit("../");
    await until("The editor", () => find("[role=treeitem]"));
    const dataTransfer = {
      types: ["Files"],
      items: [],
      files: [new page.File([await (await fetch("game.png")).blob()], "game.png")],
    };
    const drop = Object.assign(new page.Event("drop", { bubbles: true, cancelable: true }), { dataTransfer });
    find(".code-view").dispatchEvent(drop);
    await until("The cart's exports", () => exported("depth") === "100" || find(".notice .actions button")?.click());
    find(".code-view textarea").focus();
    page.document.execCommand("insertText", false, "export let typed = 7; ");
    await until("The edit", () => exported("typed") === "7");
    await until("The save", () => find(".save-state").textContent.startsWith("Saved"));
    await visit("../");
    await until("The stored edit", () => exported("typed") === "7");
    return find(".status-bar").textContent.match(/WebGL2|software/i)?.[0];
  },
};

const report = (body) => fetch("/report", { method: "POST", body: JSON.stringify(body) });
const wanted = new URLSearchParams(location.search).get("only") ?? "";
for (const [check, run] of Object.entries(CHECKS).filter(([name]) => name.includes(wanted))) {
  try {
    await report({ check, outcome: "passed", detail: await run() });
  } catch (error) {
    await report({ check, outcome: error instanceof Unsupported ? "skipped" : "failed", detail: error.message });
  }
}
await report({});

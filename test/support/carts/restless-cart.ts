import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import { opening } from "../machine.ts";

function tone(step, length) {
  const left = Float32Array.from({ length }, (_, at) => ((at * step) % 1) - 0.5);
  return encodeWav({ sampleRate: 22050, left, right: left });
}

/** A cart that changes every part of the machine, by chance and on the keys A to H, and never clears its screen. */
export const RESTLESS_CART = {
  "low.wav": tone(0.01, 9000),
  "high.wav": tone(0.03, 2000),
  "main.ts": `${opening(48, 32)}
    sm.smSetFPS(S.FPS_VSYNC);
    export const state = { x: 0, held: 0, date: 0, position: 0, texel: 0, copied: 0, saved: 0, mouse: {} };
    const chance = (count) => Math.floor(Math.random() * count);
    const colour = () => (0xff000000 | chance(0xffffff)) >>> 0;
    const font = new S.smTTFont(8);
    let texture = sm.smTextureCreate(4, 4);
    let target = sm.smTargetCreate(16, 16);
    let sound = sm.smSFXLoad("low.wav");
    let channel = sm.smSFXPlay(sound, 60, 0, 1, true);
    function paint() {
      const pixels = sm.smTextureLock(texture, 0, 0, 4, 4, false);
      state.texel = pixels[0];
      pixels.fill(colour(), chance(4));
      sm.smTextureUnlock(texture);
    }
    const actions = [
      paint,
      () => { sm.smTextureFree(texture); texture = sm.smTextureCreate(4, 4); paint(); },
      () => { sm.smTargetFree(target); target = sm.smTargetCreate(16, 16); },
      () => { channel = sm.smSFXPlay(sound, 20 + chance(40), chance(200) - 100, 0.5 + Math.random(), chance(2) === 0); },
      () => { sm.smChannelStopAll(); sm.smSFXFree(sound); sound = sm.smSFXLoad(chance(2) ? "low.wav" : "high.wav"); actions[3](); },
      () => (chance(2) ? sm.smChannelPause(channel) : sm.smChannelResume(channel)),
      () => { S.writeSave("count", (state.saved = S.readSave("count", 0) + 1)); console.log("saved", state.saved); },
      () => { state.copied = sm.smPixelCopy(0, 0, 48, 32).reduce((sum, pixel) => (sum + pixel) >>> 0, 0); },
    ];
    paint();
    sm.smUpdateFunc(() => {
      actions.forEach((act, at) => {
        const key = sm.smGetKeyState(S.SMK_A + at);
        if (key === S.SMKST_KEEP) state.held++;
        if (key === S.SMKST_HIT || chance(40) === 0) act();
      });
      state.x += Math.sin(sm.smGetTime()) * sm.smGetDelta();
      state.date = Date.now();
      state.position = sm.smChannelGetPosd(channel);
      state.mouse = sm.smGetMouse2f();
      sm.smRenderBegin2D(false, target);
      new S.smEntity2D(texture, 0, 0, 4, 4).render(chance(14), chance(14));
      sm.smRenderEnd();
      sm.smRenderBegin2D();
      new S.smEntity2D(sm.smTargetTexture(target), 0, 0, 16, 16).render(chance(40), chance(24), Math.random());
      if (chance(8) === 0) font.printf(chance(40), chance(24), colour(), S.ALIGN_LEFT, "%c", 65 + chance(26));
      sm.smRenderEnd();
    });
    await sm.smMainLoop();`,
};

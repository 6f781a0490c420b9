import { readFile, smAnimation2D, smAnmFile, smBMFont, smEntity2D } from "smelt";
import { sm } from "./screen.ts";

export const sheet = new smAnmFile();
sheet.loadAnmFromMemory(readFile("art/sprites.anm"));

export const font = new smBMFont();
font.loadAnmFromMemory(readFile("art/font.anm"));

/** A picture of the sheet, placed by the middle of its bottom edge. */
export function sprite(name: string): smEntity2D {
  const { tex, rect } = sheet.getTextureInfo(name);
  const entity = new smEntity2D(tex, rect);
  entity.setCentre(rect.w / 2, rect.h);
  return entity;
}

/** An animation of the sheet, placed in the same way. */
export function animation(name: string): smAnimation2D {
  const info = sheet.getAnimationInfo(name);
  const entity = new smAnimation2D(info);
  entity.setCentre(info.frames[0].rect.w / 2, info.frames[0].rect.h);
  return entity;
}

export const sounds = {
  jump: sm.smSFXLoad("sound/jump.ogg"),
  coin: sm.smSFXLoad("sound/coin.ogg"),
  stomp: sm.smSFXLoad("sound/stomp.ogg"),
  spring: sm.smSFXLoad("sound/spring.ogg"),
  hurt: sm.smSFXLoad("sound/hurt.ogg"),
  lantern: sm.smSFXLoad("sound/lantern.ogg"),
  home: sm.smSFXLoad("sound/home.song"),
};

const MUSIC_VOLUME = 40;
sm.smSFXPlay(sm.smSFXLoad("sound/music.song"), MUSIC_VOLUME, 0, 1, true);

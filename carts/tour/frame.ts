// All that is round a page's demo: the contents, the heading, the buttons and the code.
import * as S from "smelt";
import { CHAPTERS, PAGES } from "./contents.ts";
import { box, COLOURS, centred, fonts, label, roundBox, shapes } from "./draw.ts";
import { hand, pad } from "./hand.ts";
import { drawListing } from "./listing.ts";
import { isInside, SCREEN, STAGE, sm, stage } from "./screen.ts";

const SIDEBAR = 184;
const ROW = 26;
const HEADING = 36;
const RIGHT = STAGE.x + STAGE.w;
const HINT_TOP = STAGE.y + STAGE.h + 8;
const CODE: S.smTexRect = { x: STAGE.x, y: HINT_TOP + 28, w: STAGE.w, h: 224 };
const BUTTONS = [
  { text: "←", step: -1, keys: [S.SMK_LEFT, S.SMK_UP], padButton: S.SMPAD_LEFT, x: RIGHT - 136 },
  { text: "→", step: 1, keys: [S.SMK_RIGHT, S.SMK_DOWN], padButton: S.SMPAD_RIGHT, x: RIGHT - 64 },
].map((button) => ({ ...button, y: 18, w: 64, h: 48 }));

const rows: S.smTexRect[] = PAGES.map((page, index) => {
  const headings = 1 + CHAPTERS.findIndex(({ pages }) => pages.includes(page));
  return { x: 10, y: 56 + headings * HEADING + index * ROW, w: SIDEBAR - 20, h: ROW };
});

const demo = new S.smEntity2D(sm.smTargetTexture(stage), 0, 0, STAGE.w, STAGE.h);
const cursor = centred(shapes, "cursor");

// Translucent drawing leaves a target translucent. Adding black puts its alpha back, and changes no colour.
const opaque = new S.smEntity2D(0, 0, 0, STAGE.w, STAGE.h);
opaque.setColor(0xff000000);
opaque.setBlend(S.BLEND_ALPHAADD);

export function chosenPage(current: number): number {
  const isHit = (key: number): boolean => sm.smGetKeyState(key) === S.SMKST_HIT;
  const isClicked = (rect: S.smTexRect): boolean => isHit(S.SMK_LBUTTON) && isInside(sm.smGetMouse2f(), rect);
  // A pad turns the page as its button comes up, so that the page on gamepads can show it held.
  const isLetGo = (button: number): boolean => pad.getButtonState(button) === S.SMKST_RELEASE;
  const pressed = BUTTONS.find((button) => isClicked(button) || button.keys.some(isHit) || isLetGo(button.padButton));
  if (pressed) return (current + pressed.step + PAGES.length) % PAGES.length;
  return rows.some(isClicked) ? rows.findIndex(isClicked) : current;
}

function drawContents(current: number, hovered: S.smTexRect | undefined): void {
  box({ x: 0, y: 0, w: SIDEBAR, h: SCREEN.h }, COLOURS.panel);
  label("The Tour", 20, 14, COLOURS.orange, S.ALIGN_LEFT, fonts.large);
  for (const { title, pages } of CHAPTERS) {
    label(title, 20, rows[PAGES.indexOf(pages[0])].y - 24, COLOURS.blue, S.ALIGN_LEFT, fonts.small);
  }
  rows.forEach((row, index) => {
    if (index === current || row === hovered) roundBox(row, index === current ? COLOURS.orange : COLOURS.line);
    label(
      PAGES[index].title,
      20,
      row.y + 3,
      index === current ? COLOURS.background : COLOURS.text,
      S.ALIGN_LEFT,
      fonts.small,
    );
  });
}

function drawWords(current: number, hovered: S.smTexRect | undefined): void {
  const { title, summary, hint, file } = PAGES[current];
  label(title, STAGE.x, 14, COLOURS.text, S.ALIGN_LEFT, fonts.large);
  label(summary, STAGE.x, 52);
  for (const button of BUTTONS) {
    roundBox(button, button === hovered ? COLOURS.line : COLOURS.stage);
    label(button.text, button.x + button.w / 2, button.y + 4, COLOURS.text, S.ALIGN_CENTER, fonts.large);
  }
  label(hint, STAGE.x, HINT_TOP, COLOURS.yellow, S.ALIGN_LEFT, fonts.small);
  const controls = pad.isConnected() ? "Touch, or the stick and A" : "Mouse, or W A S D and Space";
  label(controls, RIGHT, HINT_TOP, COLOURS.muted, S.ALIGN_RIGHT, fonts.small);
  roundBox(CODE, COLOURS.panel);
  label(`pages/${file}`, RIGHT - 14, CODE.y + CODE.h - 28, 0xff646c94, S.ALIGN_RIGHT, fonts.small);
  drawListing(file, CODE.x + 16, CODE.y + 12);
}

export function drawFrame(current: number): void {
  const mouse = sm.smGetMouse2f();
  const hovered = [...rows, ...BUTTONS].find((rect) => sm.smIsMouseOver() && isInside(mouse, rect));
  sm.smRenderBegin2D(false, stage);
  opaque.render(0, 0);
  sm.smRenderEnd();

  sm.smRenderBegin2D();
  sm.smClrscr(COLOURS.background);
  drawContents(current, hovered);
  drawWords(current, hovered);
  demo.render(STAGE.x, STAGE.y);
  cursor.render(STAGE.x + hand.x, STAGE.y + hand.y, 0, hand.isDown ? 0.75 : 1);
  sm.smRenderEnd();
}

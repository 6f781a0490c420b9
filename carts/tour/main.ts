// Each file in pages/ is one page: a demo, and the code under it.
const FIRST_PAGE = 0;

import { TFLT_LINEAR, TPOT_NONPOT } from "smelt";
import { PAGES } from "./contents.ts";
import { COLOURS } from "./draw.ts";
import { chosenPage, drawFrame } from "./frame.ts";
import { hand, updateHand } from "./hand.ts";
import { sm, stage } from "./screen.ts";

const FIELD_OF_VIEW = 40;

export const state = { page: FIRST_PAGE, hand };
export const titles: string[] = PAGES.map(({ title }) => title);

const tick = sm.smSFXLoad("sound/page.ogg");

sm.smUpdateFunc(() => {
  const chosen = chosenPage(state.page);
  if (chosen !== state.page) {
    state.page = chosen;
    hand.isWandering = true;
    sm.smSFXPlay(tick);
  }
  const page = PAGES[state.page];
  updateHand();

  // A page draws on a target, so it has a screen of its own.
  if (page.is3D) sm.smRenderBegin3D(FIELD_OF_VIEW, stage);
  else sm.smRenderBegin2D(false, stage);
  sm.smClrscr(COLOURS.stage);
  page.draw(hand, sm.smGetTime() / 1000);
  sm.smRenderEnd();

  sm.smTextureOpt(TPOT_NONPOT, TFLT_LINEAR);
  drawFrame(state.page);
});
await sm.smMainLoop();

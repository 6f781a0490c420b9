import {
  ALIGN_CENTER,
  SMAXIS_LEFTX,
  SMAXIS_LEFTY,
  SMAXIS_RIGHTX,
  SMAXIS_RIGHTY,
  SMPAD_A,
  SMPAD_B,
  SMPAD_DOWN,
  SMPAD_LB,
  SMPAD_LEFT,
  SMPAD_LT,
  SMPAD_RB,
  SMPAD_RIGHT,
  SMPAD_RT,
  SMPAD_SELECT,
  SMPAD_START,
  SMPAD_UP,
  SMPAD_X,
  SMPAD_Y,
  smGamepad,
} from "smelt";
import { COLOURS, centred, disc, fonts, label, shapes } from "../draw.ts";
import { isDown } from "../hand.ts";
import type { Page } from "../page.ts";
import { WIDTH } from "../screen.ts";

const BUTTONS: [button: number, name: string, x: number, y: number][] = [
  [SMPAD_A, "A", 500, 188],
  [SMPAD_B, "B", 536, 152],
  [SMPAD_X, "X", 464, 152],
  [SMPAD_Y, "Y", 500, 116],
  [SMPAD_UP, "↑", 228, 116],
  [SMPAD_DOWN, "↓", 228, 188],
  [SMPAD_LEFT, "←", 192, 152],
  [SMPAD_RIGHT, "→", 264, 152],
  [SMPAD_SELECT, "–", 336, 128],
  [SMPAD_START, "+", 392, 128],
  [SMPAD_LT, "LT", 204, 44],
  [SMPAD_LB, "LB", 252, 44],
  [SMPAD_RB, "RB", 476, 44],
  [SMPAD_RT, "RT", 524, 44],
];
const body = centred(shapes, "gamepad");

// show
const pads = [0, 1, 2, 3].map((player) => new smGamepad(player));
// hide

function drawStick(x: number, across: number, down: number): void {
  disc({ x, y: 222 }, 36, COLOURS.panel);
  disc({ x: x + 18 * across, y: 222 + 18 * down }, 22, across || down ? COLOURS.orange : COLOURS.muted);
}

function drawButton(name: string, x: number, y: number, isPressed: boolean): void {
  disc({ x, y }, 19, isPressed ? COLOURS.orange : COLOURS.panel);
  label(name, x, y - 12, isPressed ? COLOURS.background : COLOURS.text, ALIGN_CENTER);
}

export const gamepad: Page = {
  title: "Gamepads",
  summary: "Buttons and sticks for four players. Left alone, pads also press keys.",
  hint: "Press a button on a gamepad, or on the on-screen controls.",
  file: "gamepad.ts",
  draw(): void {
    body.setColor(COLOURS.line);
    body.render(WIDTH / 2, 196);
    // show
    const pad = pads.find((each) => each.isConnected()) ?? pads[0];
    drawStick(312, pad.getAxis(SMAXIS_LEFTX), pad.getAxis(SMAXIS_LEFTY));
    drawStick(416, pad.getAxis(SMAXIS_RIGHTX), pad.getAxis(SMAXIS_RIGHTY));
    for (const [button, name, x, y] of BUTTONS) {
      drawButton(name, x, y, isDown(pad.getButtonState(button)));
    }
    // hide
    for (const [player, each] of pads.entries()) {
      disc({ x: 334 + player * 20, y: 306 }, 5, each.isConnected() ? COLOURS.green : COLOURS.line);
    }
    label(pad.isConnected() ? "Connected" : "No gamepad yet", WIDTH / 2, 320, COLOURS.muted, ALIGN_CENTER, fonts.small);
  },
};

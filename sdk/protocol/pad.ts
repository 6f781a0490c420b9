// Buttons and axes are numbered as in the standard layout of the Gamepad API.

/** Gamepad: the bottom face button. */
export const SMPAD_A = 0;
/** Gamepad: the right face button. */
export const SMPAD_B = 1;
/** Gamepad: the left face button. */
export const SMPAD_X = 2;
/** Gamepad: the top face button. */
export const SMPAD_Y = 3;
/** Gamepad: the left shoulder button. */
export const SMPAD_LB = 4;
/** Gamepad: the right shoulder button. */
export const SMPAD_RB = 5;
/** Gamepad: the left trigger. */
export const SMPAD_LT = 6;
/** Gamepad: the right trigger. */
export const SMPAD_RT = 7;
/** Gamepad: Select or Back. */
export const SMPAD_SELECT = 8;
/** Gamepad: Start. */
export const SMPAD_START = 9;
/** Gamepad: the left stick, pressed in. */
export const SMPAD_LSTICK = 10;
/** Gamepad: the right stick, pressed in. */
export const SMPAD_RSTICK = 11;
/** Gamepad: up on the direction pad. */
export const SMPAD_UP = 12;
/** Gamepad: down on the direction pad. */
export const SMPAD_DOWN = 13;
/** Gamepad: left on the direction pad. */
export const SMPAD_LEFT = 14;
/** Gamepad: right on the direction pad. */
export const SMPAD_RIGHT = 15;
/** Gamepad axis: the left stick, positive to the right. */
export const SMAXIS_LEFTX = 0;
/** Gamepad axis: the left stick, positive downwards. */
export const SMAXIS_LEFTY = 1;
/** Gamepad axis: the right stick, positive to the right. */
export const SMAXIS_RIGHTX = 2;
/** Gamepad axis: the right stick, positive downwards. */
export const SMAXIS_RIGHTY = 3;

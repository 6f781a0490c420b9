/** The API level to ask `smGetInterface` for. */
export const SMELT_APILEVEL = 3;
/** Adds the vertex colour to the texel's RGB; alpha is still multiplied. */
export const BLEND_COLORADD = 1;
/** Multiplies the texel by the vertex colour. */
export const BLEND_COLORMUL = 0;
/** Draws source x (1 - destination), so white inverts what is beneath. Overrides the other ways to blend. */
export const BLEND_COLORINV = 8;
/**
 * Multiplies what is beneath by the source's colour, for shadows and light maps. The source's alpha is the strength, and
 * the destination's stays as it is. Overrides both alpha modes.
 */
export const BLEND_MULTIPLY = 16;
/** Lays the source over the destination by its alpha. */
export const BLEND_ALPHABLEND = 2;
/** Adds the source, scaled by its alpha, to the destination: glows and fire. */
export const BLEND_ALPHAADD = 0;
/** Writes depth in a 2D scene that tests it. */
export const BLEND_ZWRITE = 4;
/** Leaves depth alone in a 2D scene. */
export const BLEND_NOZWRITE = 0;
/** For `smSetFPS`: one update per displayed frame, with the measured delta. */
export const FPS_FREE = 0;
/** For `smSetFPS`: one update per display refresh, with the measured delta. */
export const FPS_VSYNC = -1;
/** Two vertices to a line. */
export const PRIM_LINES = 2;
/** Three vertices to a triangle. */
export const PRIM_TRIANGLES = 3;
/** Four vertices to a quad. */
export const PRIM_QUADS = 4;
/** Textures keep their size and clamp at the edges. */
export const TPOT_NONPOT = 0;
/** Textures repeat, and new ones are stretched to a power of two. */
export const TPOT_POT = 1;
/** Smooths scaled textures. */
export const TFLT_LINEAR = 0;
/** Keeps the texels of scaled textures sharp. */
export const TFLT_NEAREST = 1;
/** Event type: a key went down, or repeated. */
export const INPUT_KEYDOWN = 1;
/** Event type: a key came up. */
export const INPUT_KEYUP = 2;
/** Event type: a mouse button went down. */
export const INPUT_MBUTTONDOWN = 3;
/** Event type: a mouse button came up. */
export const INPUT_MBUTTONUP = 4;
/** Event type: the mouse moved. */
export const INPUT_MOUSEMOVE = 5;
/** Event type: the wheel turned. */
export const INPUT_MOUSEWHEEL = 6;
/** Event flag: Shift is held. */
export const SMINP_SHIFT = 1;
/** Event flag: Ctrl is held. */
export const SMINP_CTRL = 2;
/** Event flag: Alt is held. */
export const SMINP_ALT = 4;
/** Event flag: Caps Lock is on. */
export const SMINP_CAPSLOCK = 8;
/** Event flag: Scroll Lock is on. */
export const SMINP_SCROLLLOCK = 16;
/** Event flag: Num Lock is on. */
export const SMINP_NUMLOCK = 32;
/** Event flag: the key is repeating. */
export const SMINP_REPEAT = 64;
/** Key state: up. */
export const SMKST_NONE = 0;
/** Key state: went down this frame. */
export const SMKST_HIT = 1;
/** Key state: down since an earlier frame. */
export const SMKST_KEEP = 2;
/** Key state: came up this frame. */
export const SMKST_RELEASE = 3;
/** Text starts at x. */
export const ALIGN_LEFT = 0;
/** Text ends at x. */
export const ALIGN_RIGHT = 1;
/** Text is centred on x. */
export const ALIGN_CENTER = 2;
/** `smGrid.setPos` measures from the node's place in the even grid. */
export const GRID_REFNODE = 0;
/** `smGrid.setPos` measures from the grid's top left corner. */
export const GRID_REFTOPLEFT = 1;
/** `smGrid.setPos` measures from the grid's centre. */
export const GRID_REFCENTER = 2;
/** `smGrid.setPos` measures from where the node is now. */
export const GRID_REFCURRENT = 3;

/** Added to a tile, or to a kind in a sprite batch, this mirrors it from left to right. */
export const SPRITE_FLIPX = 0x8000;
/** Added to a tile, or to a kind in a sprite batch, this mirrors it from top to bottom. */
export const SPRITE_FLIPY = 0x4000;

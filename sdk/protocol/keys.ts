// Keys are physical positions, whatever the layout prints on them.

/** The left mouse button, or a touch. */
export const SMK_LBUTTON = 1;
/** The right mouse button. */
export const SMK_RBUTTON = 2;
/** The middle mouse button. */
export const SMK_MBUTTON = 4;
/** The Escape key. */
export const SMK_ESCAPE = 27;
/** The Backspace key. */
export const SMK_BACKSPACE = 8;
/** The Tab key. */
export const SMK_TAB = 9;
/** The Enter key. */
export const SMK_ENTER = 13;
/** The Space key. */
export const SMK_SPACE = 32;
/** Either Shift key. */
export const SMK_SHIFT = 16;
/** Either Ctrl key. */
export const SMK_CTRL = 17;
/** Either Alt key. */
export const SMK_ALT = 18;
/** The left Windows or Command key. */
export const SMK_LWIN = 91;
/** The right Windows or Command key. */
export const SMK_RWIN = 92;
/** The menu key. */
export const SMK_APPS = 93;
/** The Pause key. */
export const SMK_PAUSE = 19;
/** Caps Lock. */
export const SMK_CAPSLOCK = 20;
/** Num Lock. */
export const SMK_NUMLOCK = 144;
/** Scroll Lock. */
export const SMK_SCROLLLOCK = 145;
/** Page Up. */
export const SMK_PGUP = 33;
/** Page Down. */
export const SMK_PGDN = 34;
/** The Home key. */
export const SMK_HOME = 36;
/** The End key. */
export const SMK_END = 35;
/** The Insert key. */
export const SMK_INSERT = 45;
/** The Delete key. */
export const SMK_DELETE = 46;
/** The left arrow. */
export const SMK_LEFT = 37;
/** The up arrow. */
export const SMK_UP = 38;
/** The right arrow. */
export const SMK_RIGHT = 39;
/** The down arrow. */
export const SMK_DOWN = 40;
/** The 0 key of a US layout. */
export const SMK_0 = 48;
/** The 1 key of a US layout. */
export const SMK_1 = 49;
/** The 2 key of a US layout. */
export const SMK_2 = 50;
/** The 3 key of a US layout. */
export const SMK_3 = 51;
/** The 4 key of a US layout. */
export const SMK_4 = 52;
/** The 5 key of a US layout. */
export const SMK_5 = 53;
/** The 6 key of a US layout. */
export const SMK_6 = 54;
/** The 7 key of a US layout. */
export const SMK_7 = 55;
/** The 8 key of a US layout. */
export const SMK_8 = 56;
/** The 9 key of a US layout. */
export const SMK_9 = 57;
/** The A key of a US layout. */
export const SMK_A = 65;
/** The B key of a US layout. */
export const SMK_B = 66;
/** The C key of a US layout. */
export const SMK_C = 67;
/** The D key of a US layout. */
export const SMK_D = 68;
/** The E key of a US layout. */
export const SMK_E = 69;
/** The F key of a US layout. */
export const SMK_F = 70;
/** The G key of a US layout. */
export const SMK_G = 71;
/** The H key of a US layout. */
export const SMK_H = 72;
/** The I key of a US layout. */
export const SMK_I = 73;
/** The J key of a US layout. */
export const SMK_J = 74;
/** The K key of a US layout. */
export const SMK_K = 75;
/** The L key of a US layout. */
export const SMK_L = 76;
/** The M key of a US layout. */
export const SMK_M = 77;
/** The N key of a US layout. */
export const SMK_N = 78;
/** The O key of a US layout. */
export const SMK_O = 79;
/** The P key of a US layout. */
export const SMK_P = 80;
/** The Q key of a US layout. */
export const SMK_Q = 81;
/** The R key of a US layout. */
export const SMK_R = 82;
/** The S key of a US layout. */
export const SMK_S = 83;
/** The T key of a US layout. */
export const SMK_T = 84;
/** The U key of a US layout. */
export const SMK_U = 85;
/** The V key of a US layout. */
export const SMK_V = 86;
/** The W key of a US layout. */
export const SMK_W = 87;
/** The X key of a US layout. */
export const SMK_X = 88;
/** The Y key of a US layout. */
export const SMK_Y = 89;
/** The Z key of a US layout. */
export const SMK_Z = 90;
/** The grave key of a US layout. */
export const SMK_GRAVE = 192;
/** The minus key of a US layout. */
export const SMK_MINUS = 189;
/** The equals key of a US layout. */
export const SMK_EQUALS = 187;
/** The backslash key of a US layout. */
export const SMK_BACKSLASH = 220;
/** The left bracket key of a US layout. */
export const SMK_LBRACKET = 219;
/** The right bracket key of a US layout. */
export const SMK_RBRACKET = 221;
/** The semicolon key of a US layout. */
export const SMK_SEMICOLON = 186;
/** The apostrophe key of a US layout. */
export const SMK_APOSTROPHE = 222;
/** The comma key of a US layout. */
export const SMK_COMMA = 188;
/** The period key of a US layout. */
export const SMK_PERIOD = 190;
/** The slash key of a US layout. */
export const SMK_SLASH = 191;
/** Keypad 0. */
export const SMK_NUMPAD0 = 96;
/** Keypad 1. */
export const SMK_NUMPAD1 = 97;
/** Keypad 2. */
export const SMK_NUMPAD2 = 98;
/** Keypad 3. */
export const SMK_NUMPAD3 = 99;
/** Keypad 4. */
export const SMK_NUMPAD4 = 100;
/** Keypad 5. */
export const SMK_NUMPAD5 = 101;
/** Keypad 6. */
export const SMK_NUMPAD6 = 102;
/** Keypad 7. */
export const SMK_NUMPAD7 = 103;
/** Keypad 8. */
export const SMK_NUMPAD8 = 104;
/** Keypad 9. */
export const SMK_NUMPAD9 = 105;
/** Keypad multiply. */
export const SMK_MULTIPLY = 106;
/** Keypad divide. */
export const SMK_DIVIDE = 111;
/** Keypad plus. */
export const SMK_ADD = 107;
/** Keypad minus. */
export const SMK_SUBTRACT = 109;
/** Keypad point. */
export const SMK_DECIMAL = 110;
/** Function key 1. */
export const SMK_F1 = 112;
/** Function key 2. */
export const SMK_F2 = 113;
/** Function key 3. */
export const SMK_F3 = 114;
/** Function key 4. */
export const SMK_F4 = 115;
/** Function key 5. */
export const SMK_F5 = 116;
/** Function key 6. */
export const SMK_F6 = 117;
/** Function key 7. */
export const SMK_F7 = 118;
/** Function key 8. */
export const SMK_F8 = 119;
/** Function key 9. */
export const SMK_F9 = 120;
/** Function key 10. */
export const SMK_F10 = 121;
/** Function key 11. */
export const SMK_F11 = 122;
/** Function key 12. */
export const SMK_F12 = 123;
/** Function key 13. */
export const SMK_F13 = 124;
/** Function key 14. */
export const SMK_F14 = 125;
/** Function key 15. */
export const SMK_F15 = 126;
/** Function key 16. */
export const SMK_F16 = 127;
/** Function key 17. */
export const SMK_F17 = 128;
/** Function key 18. */
export const SMK_F18 = 129;
/** Function key 19. */
export const SMK_F19 = 130;
/** Function key 20. */
export const SMK_F20 = 131;
/** Function key 21. */
export const SMK_F21 = 132;
/** Function key 22. */
export const SMK_F22 = 133;
/** Function key 23. */
export const SMK_F23 = 134;
/** Function key 24. */
export const SMK_F24 = 135;
/** Print Screen. */
export const SMK_PRINTSCREEN = 44;
/** The keypad separator of Brazilian and Japanese keyboards. */
export const SMK_NUMPADCOMMA = 194;
/** Keypad equals. */
export const SMK_NUMPADEQUALS = 146;
/** The key left of the right Shift on Brazilian and Japanese keyboards. */
export const SMK_INTLRO = 193;
/** The key left of Backspace on Japanese keyboards. */
export const SMK_INTLYEN = 216;
/** The Japanese Kana key. */
export const SMK_KANA = 21;
/** The Japanese Henkan key, right of Space. */
export const SMK_CONVERT = 28;
/** The Japanese Muhenkan key, left of Space. */
export const SMK_NONCONVERT = 29;
/** A key that the browser cannot place, as on an on-screen keyboard. Its event still has its `chcode`. */
export const SMK_OTHER = 255;

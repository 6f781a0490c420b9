declare const handleKind: unique symbol;

/** A number that only the console hands out, so that one kind cannot be passed for another. 0 means none. */
export type Handle<Kind extends string> = 0 | (number & { readonly [handleKind]: Kind });

/** A texture, or 0 for none. */
export type SMTEX = Handle<"texture">;
/** A render target, or 0 for the screen. */
export type SMTRG = Handle<"target">;
/** A loaded sound, or 0 for none. */
export type SMSFX = Handle<"sound">;
/** A playing sound, or 0 for none. */
export type SMCHN = Handle<"channel">;

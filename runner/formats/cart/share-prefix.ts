/** How a share link's fragment starts. It stands alone, so that the player can tell one without fetching their reader. */
export const SHARE_PREFIX = "#cart=";
/** The same for an invitation to a match, and the whole fragment that has the player offer to host one. */
export const JOIN_PREFIX = "#join=";
export const HOST_FRAGMENT = "#host";

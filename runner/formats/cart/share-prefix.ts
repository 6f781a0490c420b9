/** How a share link's fragment starts. It stands alone, so that the player can tell one without fetching their reader. */
export const SHARE_PREFIX = "#cart=";

const CLUTTER = /(^|\/)(\.(?!\.?(\/|$))[^/]+|__MACOSX|Thumbs\.db|desktop\.ini)(\/|$)/i;
const TEST = /^tests?\/|(^|\/)__[a-z_]+__\/|\.(test|spec)\.[^/]+$|\.smreplay$/i;
const SCRIPT = /\.([cm]?[jt]s)$/i;
/** Tiled's maps and tile sets and LDtk's projects and levels are JSON too. */
export const JSON_FILE = /\.(json|tmj|tsj|ldtkl?)$/i;

/** Hidden files and what file managers leave behind: never part of a cart. */
export function isClutter(path: string): boolean {
  return CLUTTER.test(path);
}

/** A cart's tests, their replays and their golden images. */
export function isTestFile(path: string): boolean {
  return TEST.test(path) && !isPackageFile(path);
}

export function isPackageFile(path: string): boolean {
  return /(^|\/)node_modules\//.test(path);
}

/** TypeScript or JavaScript. */
export function isScript(path: string): boolean {
  return SCRIPT.test(path);
}

export function isJson(path: string): boolean {
  return JSON_FILE.test(path);
}

/** What the compiler may read. */
export function isSource(path: string): boolean {
  return isScript(path) || isJson(path);
}

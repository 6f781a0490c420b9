// The names stay undefined, rather than throw when read, so that a library's `typeof window` still tells the truth.
const HINTS: readonly (readonly [names: string, hint: string])[] = [
  ["window self global", "A cart has no page. Its globals are on globalThis, and its input comes from smGetKeyState"],
  [
    "document navigator location screen alert addEventListener getComputedStyle Element HTMLElement HTMLCanvasElement",
    'A cart has no page or DOM. Draw and read input with the functions of "smelt"',
  ],
  ["fetch XMLHttpRequest WebSocket", "A cart has no network. Put the file in the cart, and import it or use readFile"],
  ["localStorage sessionStorage indexedDB", "Keep data with writeSave and readSave"],
  ["Image ImageData OffscreenCanvas", "Load a picture with smTextureLoad"],
  ["Audio AudioContext", "Load a sound with smSFXLoad"],
  ["process Buffer __dirname", "A cart does not run in Node.js. Use readFile, Uint8Array and TextDecoder"],
  ["requestIdleCallback", "Use setTimeout"],
  ["crypto", "A cart must run alike each time. Use Math.random, which replays repeat"],
  ["Intl", "A cart has no locales. Format with toFixed, padStart or sprintf"],
  ["WeakRef FinalizationRegistry", "A cart cannot watch the garbage collector. WeakMap and WeakSet work"],
  ["Worker Atomics WebAssembly", "A cart is JavaScript on one thread"],
];

/** An error's message, with what to use instead if it is about a global that only browsers or Node.js have. */
export function withMissingGlobalHint(message: string): string {
  const name = /^ReferenceError: '?(\w+)'? is not defined$/.exec(message)?.[1];
  const hint = name && HINTS.find(([names]) => names.split(" ").includes(name))?.[1];
  return hint ? `${message}. ${hint}` : message;
}

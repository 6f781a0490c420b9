import { onTestFinished } from "vitest";
import { loadCart } from "../../runner/node/testing/index.ts";
import { opening } from "./machine.ts";

/** A cart that exports `out`, and runs `body` in every frame. */
export const game = (top, body) =>
  `${opening()} export const out = { n: 0 };\n${top}\nsm.smUpdateFunc(() => {\n${body}\n});\nawait sm.smMainLoop();`;

/** Sources after replacing texts: each old one, then its new one. */
export function replaced(sources, replacements) {
  const edited = { ...sources };
  for (let at = 0; at < replacements.length; at += 2) {
    const [old, next] = replacements.slice(at);
    const file =
      old in edited ||
      (/^[\w/-]+\.\w+$/.test(old) &&
        !Object.values(edited).some((text) => typeof text === "string" && text.includes(old)))
        ? old
        : undefined;
    if (file) edited[file] = typeof next === "function" ? next(edited[file]) : next;
    else {
      const path = Object.keys(edited).find((each) => typeof edited[each] === "string" && edited[each].includes(old));
      if (!path) throw new Error(`No file has ${old}`);
      edited[path] = edited[path].replace(old, () => next);
    }
  }
  return edited;
}

/** Every text on the way, for someone who selects what differs and types over it. */
export function* keystrokes(before, after) {
  let [start, tail] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (tail < Math.min(before.length, after.length) - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [typed, rest] = [after.slice(start, after.length - tail), after.slice(after.length - tail)];
  for (let count = Math.min(typed.length, 1); count <= typed.length; count++)
    yield after.slice(0, start + count) + rest;
}

/** Starts a cart and plays some frames. More than 600, and no edit is replayed unasked. */
export async function play(first, { frames = 10, ...options } = {}) {
  let sources = typeof first === "string" ? { "main.ts": first } : first;
  const cart = await loadCart(sources, options);
  onTestFinished(() => cart.dispose());
  cart.step(frames);
  return {
    cart,
    step(count = 1) {
      cart.step(count);
      return cart.read("out");
    },
    edit(...replacements) {
      sources = replaced(sources, replacements);
      return cart.edit(sources);
    },
    /** Types each replacement in turn, with some frames after every key. Gives all the reports. */
    async type(replacements, pause = 0) {
      const reports = [];
      for (let at = 0; at < replacements.length; at += 2) {
        const next = replaced(sources, replacements.slice(at, at + 2));
        const path = Object.keys(next).find((each) => next[each] !== sources[each]);
        for (const text of keystrokes(sources[path] ?? "", next[path])) {
          if (reports.length > 0) cart.step(pause);
          reports.push(await cart.edit({ [path]: text }));
        }
        sources = next;
      }
      return reports;
    },
  };
}

import type { FunctionCost, UpdateResult } from "../../runner/player/index.ts";
import { monaco } from "../code/monaco.ts";
import type { TextModels } from "../code/text-models.ts";
import type { LiveGame } from "../game/live-game.ts";

const DIRECTIVE = '"use fast";';

function nextUpdate(live: LiveGame, cause: () => void): Promise<UpdateResult> {
  return new Promise((resolve) => {
    const stop = live.updated.listen((result) => {
      stop();
      resolve(result);
    });
    cause();
  });
}

/** Adds the directive to a function as an edit that can be undone, and waits until the game has it. */
export async function makeFast({ name, brace }: FunctionCost, models: TextModels, live: LiveGame): Promise<void> {
  const model = brace && models.get(brace.file);
  const text = brace && model && brace.line <= model.getLineCount() ? model.getLineContent(brace.line) : "";
  if (!model || text[brace.column - 1] !== "{")
    throw new Error(`${name} has changed since it was profiled. Profile the frame again.`);
  const { line, column } = brace;
  const endsLine = /^\s*(\/\/.*)?$/.test(text.slice(column)) && line < model.getLineCount();
  const indent = endsLine && (/^\s+(?=\S)/.exec(model.getLineContent(line + 1))?.[0] ?? `${/^\s*/.exec(text)?.[0]}  `);
  const range = endsLine
    ? new monaco.Range(line + 1, 1, line + 1, 1)
    : new monaco.Range(line, column + 1, line, column + 1);
  const edit = { range, text: endsLine ? `${indent}${DIRECTIVE}${model.getEOL()}` : ` ${DIRECTIVE}` };
  let result = await nextUpdate(live, () =>
    live.asWhole(() => {
      model.pushStackElement();
      model.pushEditOperations(null, [edit], () => null);
      model.pushStackElement();
    }),
  );
  if (result.outcome === "needs-replay")
    result = await nextUpdate(live, () => live.replay('the cart now has "use fast"'));
  if (result.outcome === "failed" || result.outcome === "needs-replay") throw new Error(result.detail);
}

// The two kinds of code that the debugger follows: a program as it is, and one that is being live-edited.
import { CART_MODULE } from "../../../../sdk/protocol/shared-memory.ts";
import type { FileMap } from "../../../base/paths.ts";
import type { Locate } from "../../../compile/debug/names.ts";
import type { Script } from "../../../compile/live/script.ts";
import { ProgramMap } from "../../../compile/source-map.ts";
import { Lines } from "../../../compile/syntax/insertions.ts";
import type { Program } from "../../../formats/cart/cart.ts";
import type { LiveEdits } from "../../live/live-edits.ts";
import { EVALUATED_CODE } from "../../live/live-program.ts";
import type { CodeSource } from "./cart-code.ts";
import type { ScriptText } from "./cart-script.ts";

function locatorOf(program: Program, files: FileMap): Locate {
  const [map, lines] = [new ProgramMap(program), new Lines(program.code)];
  return (offset) => {
    const { line, column } = lines.positionOf(offset);
    const place = map.locate(line, column);
    return place && { ...place, files };
  };
}

export function plainCode(program: Program, files: FileMap): CodeSource {
  const scripts = [{ name: CART_MODULE, firstLine: 1, text: program.code, locate: locatorOf(program, files) }];
  return { scripts: () => scripts, files: () => files, exports: () => new Map() };
}

export function liveCode(edits: LiveEdits): CodeSource {
  const { code } = edits;
  const [texts, locators] = [new WeakMap<Script, ScriptText>(), new WeakMap<Program, Locate>()];
  const textOf = (script: Script, name: string, firstLine: number): ScriptText => {
    const locate: Locate = (at) => {
      const origin = script.originOf(at);
      if (!origin) return undefined;
      const { program, offset } = origin;
      const locator = locators.get(program) ?? locatorOf(program, code.filesOf(program));
      locators.set(program, locator);
      return locator(offset);
    };
    const text = texts.get(script) ?? { name, firstLine, text: script.text, locate };
    texts.set(script, text);
    return text;
  };
  return {
    scripts(): ScriptText[] {
      const scripts: ScriptText[] = [];
      for (let ran = code.state.scripts; ran; ran = ran.previous)
        scripts.push(textOf(ran.script, EVALUATED_CODE, ran.firstLine));
      return [...scripts, textOf(code.script, CART_MODULE, 1)];
    },
    files: () => edits.files,
    exports(): Map<string, string> {
      const { version } = code.state.code;
      return new Map(version.outline.exports.map(({ exported, name }) => [exported, version.slotOf(name)]));
    },
  };
}

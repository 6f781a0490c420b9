import { HELPERS, type Helper, type Signature } from "../../../engine/fast/helpers.ts";
import type { Type } from "../ir/operations.ts";
import { Bytes, TYPE_CODES } from "./bytes.ts";

const LETTERS: Readonly<Record<string, Type>> = { i: "i32", v: "i64", d: "f64" };
const SECTION = { custom: 0, types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;
const KIND = { function: 0, table: 1, memory: 2, global: 3 } as const;
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;

export function typesOf(signature: Signature): { parameters: Type[]; result: Type } {
  const [parameters, result] = signature.split(">");
  return { parameters: [...parameters].map((letter) => LETTERS[letter]), result: LETTERS[result] ?? "void" };
}

function indexIn<Item>(list: Item[], item: Item): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}

/** A module of one function, exported as "f". It imports only the engine's memory, stack and table, and `HELPERS`. */
export class ModuleWriter {
  private readonly signatures: Signature[];
  private readonly helpers: Helper[] = [];
  private usesTable = false;

  constructor(signature: Signature) {
    this.signatures = [signature];
  }

  functionIndex(helper: Helper): number {
    return indexIn(this.helpers, helper);
  }

  /** For a call through the table. */
  typeIndex(signature: Signature): number {
    this.usesTable = true;
    return indexIn(this.signatures, signature);
  }

  /** @param rareBranches The offsets in `body` of the branches that are seldom taken. */
  finish(name: string, body: Uint8Array, rareBranches: readonly number[]): Uint8Array<ArrayBuffer> {
    const own = this.helpers.length;
    const imports = this.imports();
    const hints = new Bytes().name("metadata.code.branch_hint").byte(1).unsigned(own).unsigned(rareBranches.length);
    for (const offset of rareBranches) hints.unsigned(offset).byte(1).byte(0);
    const names = new Bytes()
      .byte(1)
      .unsigned(own)
      .name(name.replace(/[^ -~]/g, "?"));
    const sections: [number, Bytes][] = [
      [SECTION.types, this.types()],
      [SECTION.imports, imports],
      [SECTION.functions, new Bytes().byte(1).byte(0)],
      [SECTION.exports, new Bytes().byte(1).name("f").byte(KIND.function).unsigned(own)],
      [SECTION.custom, hints],
      [SECTION.code, new Bytes().byte(1).sized(body)],
      // The browser's own profiler shows this name.
      [SECTION.custom, new Bytes().name("name").byte(1).sized(names.contents)],
    ];
    const module = new Bytes().append([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    for (const [id, { contents }] of sections) module.byte(id).sized(contents);
    return module.contents;
  }

  private types(): Bytes {
    const bytes = new Bytes().unsigned(this.signatures.length);
    for (const { parameters, result } of this.signatures.map(typesOf)) {
      bytes.byte(FUNCTION_TYPE).sized(parameters.map((type) => TYPE_CODES[type]));
      bytes.sized(result === "void" ? [] : [TYPE_CODES[result]]);
    }
    return bytes;
  }

  private imports(): Bytes {
    const bytes = new Bytes().unsigned(this.helpers.length + (this.usesTable ? 3 : 2));
    const add = (name: string, kind: number): Bytes => bytes.name("e").name(name).byte(kind);
    for (const helper of this.helpers) add(helper, KIND.function).unsigned(indexIn(this.signatures, HELPERS[helper]));
    add("memory", KIND.memory).append([0, 1]);
    add("stack", KIND.global).append([TYPE_CODES.i32, 1]);
    if (this.usesTable) add("table", KIND.table).append([FUNCTION_REFERENCE, 0, 1]);
    return bytes;
  }
}

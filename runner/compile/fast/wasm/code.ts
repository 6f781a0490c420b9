import type { Helper } from "../../../engine/fast/helpers.ts";
import type { Node } from "../ir/graph.ts";
import type { Type } from "../ir/operations.ts";
import { Bytes, TYPE_CODES } from "./bytes.ts";
import type { Locals } from "./locals.ts";
import type { ModuleWriter } from "./module.ts";

/** The locals that every function has after its parameters. The last four are for one node's own use. */
export const OWN_LOCALS = {
  guard: "i32",
  fuel: "i32",
  word: "i32",
  other: "i32",
  value: "i64",
  double: "f64",
} as const;
const OWN_NAMES = Object.keys(OWN_LOCALS);

type OwnLocal = keyof typeof OWN_LOCALS;

/** A function's code, with its locals and labels. Any object can be a label. */
export class Code extends Bytes {
  readonly rareBranches: number[] = [];
  private readonly levels = new Map<object, number>();
  private depth = 0;

  constructor(
    readonly module: ModuleWriter,
    private readonly parameterCount: number,
    private readonly locals: Locals,
  ) {
    super();
    const types = [...Object.values(OWN_LOCALS), ...locals.types];
    this.unsigned(types.length);
    for (const type of types) this.byte(1).byte(TYPE_CODES[type]);
  }

  get(node: Node): this {
    const { op, type, constant } = node;
    if (op === "parameter") return this.op("local.get", Number(constant));
    if (op !== "constant") return this.op("local.get", this.localOf(node));
    if (typeof constant === "bigint") return this.i64(constant);
    return type === "f64" ? this.f64(Number(constant)) : this.i32(Number(constant));
  }

  /** Takes a node's result from the stack. */
  set(node: Node): this {
    const index = this.locals.indices[node.id];
    return index === undefined ? this.drop() : this.op("local.set", index);
  }

  drop(): this {
    return this.byte(DROP);
  }

  own(access: "get" | "set" | "tee", local: OwnLocal): this {
    return this.op(`local.${access}`, this.parameterCount + OWN_NAMES.indexOf(local));
  }

  call(helper: Helper): this {
    return this.op("call", this.module.functionIndex(helper));
  }

  open(kind: "block" | "loop" | "if", label?: object, type: Type = "void"): this {
    if (label) this.levels.set(label, this.depth);
    this.depth++;
    return this.op(kind).byte(TYPE_CODES[type]);
  }

  close(): this {
    this.depth--;
    return this.op("end");
  }

  jump(kind: "br" | "br_if", label: object): this {
    const level = this.levels.get(label);
    if (level === undefined) throw new Error("A jump has no target");
    return this.op(kind, this.depth - 1 - level);
  }

  /** Marks the next branch or `if` as seldom taken. */
  rarely(): this {
    this.rareBranches.push(this.length);
    return this;
  }

  private localOf(node: Node): number {
    const index = this.locals.indices[node.id];
    if (index === undefined) throw new Error(`The result of ${node.op} is used, and has no local`);
    return index;
  }
}

const DROP = 0x1a;

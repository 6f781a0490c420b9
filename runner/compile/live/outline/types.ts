// What live editing knows of one version of a cart's compiled code. It is plain data, as it outlives the syntax tree.
import type { Row } from "../../../../sdk/protocol/row-alignment.ts";
import type { FileMap } from "../../../base/paths.ts";
import type { Program } from "../../../formats/cart/cart.ts";
import type { Mark } from "../../debug/marks.ts";
import type { Span } from "../../syntax/span.ts";

export const TOP_LEVEL = -1;

/** A place where a variable, or a private name of a top-level class, is declared or used. */
export interface Mention extends Span {
  /** In the bundle. A private name is `Class#name`. */
  readonly name: string;
  readonly sourceName: string;
  /** Where the variable's scope starts, or TOP_LEVEL. */
  readonly scopeStart: number;
  /** "innerClass" is the name that a top-level class has inside itself, and "privateKey" takes in any dot before it. */
  readonly form: "variable" | "innerClass" | "privateKey" | "privateName";
  readonly declares: boolean;
  /** The keys that follow it, as in `state.world.time`. */
  readonly path: readonly (string | number)[];
}

export interface LocalVariable {
  readonly name: string;
  readonly sourceName: string;
  readonly scopeStart: number;
}

/** What stands around a function or a computed value, which tells it from others like it. */
export interface Setting {
  /** Whether that is a row of a list, and not a call. */
  readonly isRow: boolean;
  readonly name?: Row["name"];
  readonly neighbours: readonly Span[];
}

export interface CartFunction extends Span {
  /** The names that lead to it from the function around it. */
  readonly label: readonly (Span | string)[];
  readonly setting: Setting | undefined;
  readonly children: readonly CartFunction[];
  readonly isRoot: boolean;
  /** "named" is a top-level function or a member of a top-level class, and "value" is part of a top-level value. */
  readonly home: "named" | "value" | "other";
  readonly isConstructor: boolean;
  /** Whether the code around it may call it at once, as `map` does. */
  readonly isArgument: boolean;
  readonly parameterList: Span;
  /** The variables that its parameters declare. */
  readonly parameters: readonly string[];
  readonly hasPlainParameters: boolean;
  readonly hasRest: boolean;
  readonly parameterCount: number;
  /** Inside its braces. */
  readonly body: Span;
  /** After the directives, which must stay first. */
  readonly hookAt: number;
  readonly isExpression: boolean;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /** The source names of the local variables from around it that it uses. */
  readonly captures: readonly string[];
  /** Those that it can pass on to a later version of itself. */
  readonly offers: readonly LocalVariable[];
  /** False in a constructor that calls super, where even a mention of `this` could throw. */
  readonly offersThis: boolean;
  /** Whether it still works when compiled away from its place. */
  readonly isPortable: boolean;
}

/** A computed part of a value: all that is not a literal, a list, an object or a function. */
export interface Part extends Span {
  /** The keys that lead to it. */
  readonly path: string;
  readonly setting: Setting | undefined;
}

/** What a top-level variable, a static field or a top-level assignment starts with. */
export interface Value extends Span {
  readonly parts: readonly Part[];
  /** Each `TABLE[2]` that something is made from. */
  readonly rows: readonly Span[];
  readonly kind: "function" | "object" | "other";
}

export interface Key extends Span {
  readonly form: "name" | "private" | "computed";
}

/** A field of a class or of an object literal. */
export interface Field {
  readonly key: Key;
  /** As it is written where it is used. */
  readonly word: string;
  readonly start: Span | undefined;
  readonly makesObject: boolean;
  /** All of its declaration or assignment. */
  readonly whole: Span;
}

export interface Member extends Span {
  readonly key: Key;
  readonly part: "value" | "get" | "set";
  readonly isStatic: boolean;
}

export interface CartClass {
  readonly base: Span | undefined;
  /** In the order in which they are set. One may be set twice. */
  readonly fields: readonly Field[];
  readonly statics: readonly (Field & { readonly value: Value | undefined })[];
  readonly members: readonly Member[];
  /** The constructor and the instance fields. */
  readonly construction: readonly Span[];
  readonly constructorSpan: Span | undefined;
  readonly parameters: readonly { readonly name: string | undefined; readonly fallback: Span | undefined }[];
  /** Undefined where the arguments are passed on as they are. */
  readonly superArguments: readonly Span[] | undefined;
  readonly staticBlocks: readonly Span[];
}

/** An object literal in a function, whose objects the game may keep. */
export interface Literal extends Span {
  readonly fields: readonly Field[];
  readonly hasSpread: boolean;
  /** Whether no other literal has all of its keys, so that its objects can be told from all others. */
  readonly isDistinct: boolean;
}

export interface Name {
  readonly name: string;
  readonly sourceName: string;
  /** For an import, the module. */
  readonly file: string;
  readonly kind: "import" | "private" | "function" | "class" | "variable" | "other";
  readonly isReassigned: boolean;
}

interface Step extends Span {
  /** How many statements that await come before it. */
  readonly awaitsBefore: number;
  /** Where its whole statement ends. */
  readonly statementEnd: number;
}

export type Declaration = Step & { readonly name: string } & (
    | { readonly kind: "function" }
    | { readonly kind: "class"; readonly class: CartClass }
    | { readonly kind: "variable"; readonly value: Value | undefined }
  );

export interface Statement extends Step {
  readonly kind: "statement";
  /** An edited statement is known by this: what it calls or sets, or else its kind. */
  readonly head: Span | string;
  /** "harmless" leaves nothing behind, and a "setter" undoes its own earlier run. */
  readonly effect: "harmless" | "setter" | "pattern" | "namespace" | "lasting";
  readonly assigns?: Value;
  /** For "namespace", the call's arguments. */
  readonly arguments?: Span;
}

export interface Outline {
  readonly program: Program;
  readonly files: FileMap;
  /** These lists are in order. */
  readonly mentions: readonly Mention[];
  readonly functions: readonly CartFunction[];
  readonly roots: readonly CartFunction[];
  readonly steps: readonly (Declaration | Statement)[];
  readonly literals: readonly Literal[];
  readonly loops: readonly Span[];
  /** The statements that the debugger could not otherwise stop at. */
  readonly marks: readonly Mark[];
  readonly comments: readonly Span[];
  /** Strings, and the like, whose spaces matter. */
  readonly texts: readonly Span[];
  /** Each `{ x }`, with its key. */
  readonly shorthands: readonly (Span & { readonly key: string })[];
  /** What must not be done a second time in the middle of a game, such as drawing a random number. */
  readonly effects: readonly Span[];
  /** Calls of a method on a top-level variable. */
  readonly receivers: readonly (Span & { readonly name: string })[];
  /** Top-level statements that await. */
  readonly awaits: readonly Span[];
  readonly names: ReadonlyMap<string, Name>;
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** Names that nothing declares, each with its first use. */
  readonly freeNames: ReadonlyMap<string, number>;
  /** How many places assign to a property of each name. */
  readonly assignments: ReadonlyMap<string, number>;
  readonly exports: readonly { readonly exported: string; readonly name: string }[];
  /** Those that the code uses, each with its value as code. */
  readonly enumMembers: readonly { readonly name: string; readonly value: string }[];
}

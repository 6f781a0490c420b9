import type { AnyNode } from "acorn";
import { base, type RecursiveVisitors, recursive } from "acorn-walk";
import { calledName, isFunction } from "../syntax/tree.ts";
import { type Access, accessVisitors } from "./accesses.ts";
import type { LoadStep, LoadSteps } from "./load-steps.ts";

/** What these are given cannot run before the module that is loading awaits something. */
const CALLS_LATER = /^(sm(Update|Foc|UnFoc|Quit)Func|set(Timeout|Interval)|requestAnimationFrame|queueMicrotask)$/;
/** The methods that the language or the SDK calls, with no mention in the cart. */
const CALLED_UNSEEN = ["toString", "valueOf", "toJSON", "then", "next", "return", "throw", "handlerFunc"];

/** Follows load steps in order, and reports each access that has become possible, once or more. */
export interface Reach {
  follow(step: LoadStep): void;
}

/** All that may have run so far: whatever has been mentioned, as a function that is passed on may be called at any time. */
export class PossibleReach implements Reach {
  private readonly pending: AnyNode[] = [];
  private readonly afterAwait: AnyNode[] = [];
  private readonly mentioned = new Set<string>();
  private readonly properties = new Set(CALLED_UNSEEN);
  /** The methods of mentioned classes, until something mentions their names. */
  private readonly methods = new Map<string, AnyNode[]>();
  private callsAnyMethod = false;
  private hasAwaited = false;
  private readonly reading: RecursiveVisitors<undefined>;
  private readonly running: RecursiveVisitors<undefined>;

  constructor(
    private readonly held: LoadSteps["held"],
    note: (access: Access) => void,
  ) {
    this.reading = accessVisitors(note);
    this.running = {
      ...accessVisitors((access) => {
        note(access);
        this.mention(access.name);
      }),
      ...this.memberVisitors(),
    };
  }

  follow({ runs, keeps, starts }: LoadStep): void {
    for (const node of keeps) recursive(node, undefined, this.reading);
    for (const name of starts) this.mention(name);
    this.queue(runs);
    this.hasAwaited = false;
    for (let node = this.pending.pop(); node; node = this.pending.pop()) {
      recursive(node, undefined, this.running);
      if (this.hasAwaited) this.queue(this.afterAwait.splice(0));
    }
  }

  private queue(nodes: readonly AnyNode[] = []): void {
    for (const node of nodes) this.pending.push(node);
  }

  private mention(name: string): void {
    if (!this.mentioned.has(name)) this.queue(this.held.get(name));
    this.mentioned.add(name);
  }

  private mentionProperty(key: AnyNode): void {
    const name = "name" in key ? key.name : key.type === "Literal" ? String(key.value) : "";
    this.properties.add(name);
    this.queue(this.methods.get(name)?.splice(0));
  }

  private memberVisitors(): RecursiveVisitors<undefined> {
    return {
      Literal: (node) => typeof node.value === "string" && this.mentionProperty(node),
      MemberExpression: (node, _, walk) => {
        if (!node.computed) this.mentionProperty(node.property);
        base.MemberExpression?.(node, _, walk);
      },
      ObjectPattern: (node, _, walk) => {
        for (const each of node.properties) if (each.type === "Property") this.mentionProperty(each.key);
        base.ObjectPattern?.(node, _, walk);
      },
      MethodDefinition: (node, _, walk) => {
        const name = node.kind === "method" && !node.computed && "name" in node.key ? node.key.name : undefined;
        if (name === undefined || this.callsAnyMethod || this.properties.has(name))
          base.MethodDefinition?.(node, _, walk);
        else this.methods.set(name, [...(this.methods.get(name) ?? []), node.value]);
      },
      AwaitExpression: (node, _, walk) => {
        this.hasAwaited = true;
        walk(node.argument, _);
      },
      CallExpression: (node, _, walk) => {
        const { callee } = node;
        walk(callee, _);
        if (callee.type === "MemberExpression" && callee.computed && !this.callsAnyMethod) {
          this.callsAnyMethod = true;
          for (const waiting of this.methods.values()) this.queue(waiting.splice(0));
        }
        const callsLater = CALLS_LATER.test(calledName(callee) ?? "");
        for (const argument of node.arguments) {
          const waits = callsLater && (isFunction(argument) || argument.type === "Identifier");
          if (!waits) walk(argument, _);
          else this.afterAwait.push(argument);
          if (waits && argument.type === "Identifier") recursive(argument, _, this.reading);
        }
      },
    };
  }
}

/** Only the steps themselves, and the functions and constructors that they call by name. */
export class DirectReach implements Reach {
  private readonly pending: AnyNode[] = [];
  private readonly called = new Set<AnyNode>();
  private readonly visitors: RecursiveVisitors<undefined>;

  constructor(
    private readonly values: LoadSteps["values"],
    note: (access: Access) => void,
  ) {
    this.visitors = {
      ...accessVisitors(note),
      Function: () => {},
      PropertyDefinition: (node, _, walk) => node.static && base.PropertyDefinition?.(node, _, walk),
      CallExpression: (node, _, walk) => {
        this.call(node.callee);
        base.CallExpression?.(node, _, walk);
      },
      NewExpression: (node, _, walk) => {
        this.call(node.callee);
        base.NewExpression?.(node, _, walk);
      },
    };
  }

  follow({ runs, keeps }: LoadStep): void {
    for (const node of [...runs, ...keeps]) this.pending.push(node);
    for (let node = this.pending.pop(); node; node = this.pending.pop()) recursive(node, undefined, this.visitors);
  }

  private call(callee: AnyNode): void {
    const value = callee.type === "Identifier" ? this.values.get(callee.name) : callee;
    if (!value || this.called.has(value)) return;
    this.called.add(value);
    if (isFunction(value) && !value.async && !value.generator) this.pending.push(value.body);
    if (value.type !== "ClassExpression") return;
    if (value.superClass) this.call(value.superClass);
    for (const member of value.body.body) {
      if (member.type === "MethodDefinition" && member.kind === "constructor") this.call(member.value);
      else if (member.type === "PropertyDefinition" && !member.static && member.value) this.pending.push(member.value);
    }
  }
}

// Gives an expression its variables, and has the engine work out its value.
import { ConsoleError } from "../../../base/errors.ts";
import { type Expression, parseExpression } from "../../../compile/debug/expression.ts";
import { type Evaluation, type Reader, UNDEFINED_BITS } from "../../../engine/debug/evaluator.ts";
import { allObjects } from "../../../engine/debug/functions.ts";
import { type Cell, HeapObject, UNSET, type Value } from "../../../engine/debug/values.ts";
import type { Tracer } from "../tracer.ts";
import type { ValuePath } from "../types.ts";
import { describe, IN_BRIEF } from "./describe.ts";
import type { Scope, Stored } from "./scope.ts";

export type Answer<T> = { readonly value: T } | { readonly error: string };

/** Where a value lies: in a variable, or in a member of an object. */
export type Found =
  | { readonly cell: Cell; readonly variable: Stored }
  | { readonly cell: Cell; readonly object: number; readonly key: string };

/** Nothing can undo a call to the console but going back to a snapshot, so such calls fail unless they are allowed. */
export interface ConsoleAccess {
  readonly isAllowed: boolean;
  /** Set by an expression that has made one. */
  wasNeeded?: boolean;
}

const TIME_LIMIT_MS = 1000;

/** Follows a path without running anything. Undefined where that takes code, as a getter does. */
export function find(scope: Scope, [root, ...keys]: ValuePath): Found | undefined {
  const { values } = scope.tracer;
  const variable = scope.find(root);
  if (!variable || !("cell" in variable)) return undefined;
  let found: Found = { cell: variable.cell, variable };
  for (const key of keys) {
    const owner: Value = values.read(found.cell);
    const cell: Cell | undefined = owner instanceof HeapObject ? values.member(owner.address, key)?.cell : undefined;
    if (!cell || !(owner instanceof HeapObject)) return undefined;
    found = { cell, object: owner.address, key };
  }
  return found;
}

/** For the path of a row, which starts with an expression's text. Throws a ConsoleError if it leads to no stored value. */
export function requireStored(scope: Scope, [text, ...keys]: ValuePath): Found {
  const { path } = parseExpression(text);
  const found = path && find(scope, [...path, ...keys]);
  if (!found) throw new ConsoleError("That value is worked out when it is read, or is not there now");
  return found;
}

/** Classes may each have a field of the name, so the objects at hand come first. */
function privateName({ values, probe }: Tracer, key: string, cells: readonly Cell[]): bigint {
  const first = (objects: readonly number[]): bigint | undefined => {
    for (const object of objects) {
      const bits = values.privateName(object, key);
      if (bits !== undefined) return bits;
    }
    return undefined;
  };
  const bits =
    first(cells.flatMap(({ address }) => probe.memory.objectAt(address) ?? [])) ?? first(allObjects(probe.memory));
  if (bits === undefined) throw new ConsoleError(`No object has a field ${key}`);
  return bits;
}

/** @param wrap Makes the function's value from the expression's code. */
function evaluationOf(scope: Scope, expression: Expression, wrap = (code: string): string => code): Evaluation {
  const { evaluator, values } = scope.tracer;
  const self = expression.names.includes("this") ? scope.find("this") : undefined;
  const cells = self && "cell" in self ? [self.cell] : [];
  const receiver = cells.length > 0 ? evaluator.bitsAt(cells[0].address) : UNDEFINED_BITS;
  const [parameters, inputs, declarations]: [string[], bigint[], string[]] = [[], [], []];
  const pass = (name: string, cell: Cell): string => {
    if (values.read(cell) === UNSET) throw new ConsoleError(`${name} has no value yet`);
    cells.push(cell);
    inputs.push(evaluator.bitsAt(cell.address));
    parameters.push(name);
    return name;
  };
  for (const name of expression.names) {
    const binding = name === "this" ? undefined : scope.find(name);
    if (!binding) continue;
    if ("missing" in binding) throw new ConsoleError(binding.missing);
    if ("cell" in binding) pass(name, binding.cell);
    else {
      const passed = binding.inputs.map((cell, index) => pass(`__${name}${index}`, cell));
      declarations.push(`let ${name} = ((${passed.map((_, index) => `$${index}`)}) => ${binding.code})(${passed});`);
    }
  }
  for (const [index, key] of expression.privateNames.entries()) {
    inputs.push(privateName(scope.tracer, key, cells));
    parameters.push(`__private${index}`);
  }
  return {
    code: `(function (${parameters}) { ${declarations.join(" ")} return ${wrap(expression.code)}; })`,
    inputs: [receiver, ...inputs],
  };
}

/** Runs code under a time limit of its own, so that neither its time nor its failure counts as the cart's. */
function attempt<T>(
  tracer: Tracer,
  access: ConsoleAccess,
  run: (read: Reader<Answer<T>>) => Answer<T>,
  use: (result: Cell) => T,
): Answer<T> {
  const { values, machine } = tracer;
  const refused = { count: 0 };
  const read: Reader<Answer<T>> = (result, threw) =>
    threw ? { error: describe(values, values.read(result), IN_BRIEF) } : { value: use(result) };
  const outer = tracer.refusedCalls;
  tracer.refusedCalls = access.isAllowed ? undefined : refused;
  try {
    const { result, failure } = machine.insides.sandbox.latch.apart(TIME_LIMIT_MS, () => run(read));
    if (refused.count > 0) access.wasNeeded = true;
    if (failure?.kind === "timeout") return { error: `The expression ran for over ${TIME_LIMIT_MS / 1000} s` };
    return failure ? { error: failure.message } : result;
  } catch (error) {
    if (error instanceof ConsoleError) return { error: error.message };
    throw error;
  } finally {
    tracer.refusedCalls = outer;
  }
}

/** Gives what `use` makes of the value. All that the expression has changed in the sandbox is then undone. */
export function evaluate<T>(
  scope: Scope,
  expression: Expression,
  access: ConsoleAccess,
  use: (value: Value) => T,
): Answer<T> {
  const { tracer } = scope;
  const { values, evaluator } = tracer;
  const found = expression.path && find(scope, expression.path);
  const value = found && values.read(found.cell);
  if (found) return value === UNSET ? { error: `${expression.text} has no value yet` } : { value: use(value) };
  return attempt(
    tracer,
    access,
    (read) => evaluator.evaluate(evaluationOf(scope, expression), read),
    (result) => use(values.read(result)),
  );
}

/** The same, for a getter of an object. */
export function evaluateGetter<T>(
  tracer: Tracer,
  object: HeapObject,
  name: string,
  access: ConsoleAccess,
  use: (value: Value) => T,
): Answer<T> {
  const { values, evaluator } = tracer;
  const evaluation = {
    code: `(function () { return this[${JSON.stringify(name)}]; })`,
    inputs: [evaluator.bitsOf(object)],
  };
  return attempt(
    tracer,
    access,
    (read) => evaluator.evaluate(evaluation, read),
    (result) => use(values.read(result)),
  );
}

/** Stores an expression's value for good. Throws a ConsoleError, and stores nothing, if it has none. */
export function assign(scope: Scope, path: ValuePath, expression: Expression): void {
  const { tracer } = scope;
  const { evaluator, values } = tracer;
  const found = requireStored(scope, path);
  const isSetsItem = "key" in found && found.key.startsWith("@") && values.kindOf(found.object) !== "Map";
  if (isSetsItem || ("variable" in found && found.variable.name === "this"))
    throw new ConsoleError("That value cannot be changed by itself");
  const run = (read: Reader<Answer<void>>): Answer<void> => {
    if (!found.cell.type || !("key" in found)) return evaluator.run(evaluationOf(scope, expression), read);
    // A typed array converts what it is given, which is best left to the engine.
    const { code, inputs } = evaluationOf(
      scope,
      expression,
      (value) => `arguments[arguments.length - 1][${found.key.slice(1)}] = ${value}`,
    );
    return evaluator.run({ code, inputs: [...inputs, evaluator.bitsOf(new HeapObject(found.object))] }, read);
  };
  // The expression may have moved the member.
  const answer = attempt(
    tracer,
    { isAllowed: true },
    run,
    (result) => void (found.cell.type || evaluator.store(requireStored(scope, path).cell, result)),
  );
  if ("error" in answer) throw new ConsoleError(answer.error);
}

// Makes a program from a seed. Its functions first get ordinary arguments, so that they are compiled for those, and then odd ones.

/** Run once in each engine. `play` gives all that a program shows, as text. */
export const PRELUDE = `
var steps = 0, log = [];
var show = (v, depth = 0) => {
  if (typeof v === "number") return Object.is(v, -0) ? "-0" : String(v);
  if (typeof v === "string") return JSON.stringify(v.slice(0, 80)) + v.length;
  if (typeof v === "function") return "function " + v.name + v.length;
  if (typeof v !== "object" || v === null) return typeof v + " " + String(v);
  if (v instanceof Error) return v.name + ": " + v.message + v.stack;
  if (ArrayBuffer.isView(v)) return new Uint8Array(v.buffer).join();
  if (depth > 2) return "deep";
  const entries = v instanceof Map || v instanceof Set ? [...v.entries()] : Object.entries(Object.getOwnPropertyDescriptors(v))
    .map(([key, { value, writable }]) => [key + (writable ? "" : "!"), value]);
  return "{" + entries.map(([key, value]) => show(key, depth + 1) + ":" + show(value, depth + 1)) + "}";
};
var note = (v) => (log.push(show(v)), v);
var ODD = [
  () => -0, () => NaN, () => Infinity, () => 2147483647, () => -2147483648, () => 4294967295, () => 2 ** 53, () => 1e300,
  () => 5e-324, () => -1, () => 0, () => 0.5 + 0.5, () => "3", () => "x", () => "", () => "é\\u1234", () => null, () => undefined,
  () => true, () => false, () => 3n, () => 2n ** 70n, () => Symbol.iterator, () => "a".repeat(600) + "b".repeat(9000),
  () => ({ valueOf: () => note(2) }), () => ({ valueOf() { throw new Error("valueOf"); } }), () => [1], () => (x) => note(x),
];
var ODD_OBJECTS = [
  () => ({ y: 2, x: 1 }), () => ({}), () => Object.freeze({ x: 1, y: 2 }), () => Object.create({ x: 7, y: 1.5 }),
  () => Object.preventExtensions({ x: 1, y: 2 }), () => Object.create(null), () => ({ x: "s", y: {}, next: { x: 1 } }),
  () => ({ get x() { return note(4); }, set x(v) { note(v); }, y: 1 }), () => ({ get x() { throw new Error("getter"); }, y: 1 }),
  () => new Proxy({ x: 1, y: 2 }, { get: (t, k) => (note(k), t[k]), set: (t, k, v) => (note(k), t[k] = v, true) }),
  () => { const o = { q: 0, x: 1, y: 2 }; delete o.q; return o; }, () => null, () => "text", () => 5, () => Object.assign([], { x: 1, y: 2 }),
];
var ODD_ARRAYS = [
  () => [], () => [1, , 3], () => ["a", {}, null], () => Object.freeze([1, 2, 3]), () => new Array(4), () => "abc",
  () => Object.assign([1, 2], { length: 5 }), () => new Int8Array([1, -2, 3]), () => new Set([1, 2]), () => undefined,
  () => new (class List extends Array {})(1, 2, 3), () => Object.defineProperty([1, 2], "length", { writable: false }),
  () => Object.setPrototypeOf([1, 2], { __proto__: Array.prototype, 2: 9, 5: 8 }), () => new Proxy([1, 2, 3], {}),
  () => Object.assign([1, 2, 3], { [Symbol.iterator]: () => ({ i: 0, next() { return { done: ++this.i > 2, value: this.i }; }, return: () => note({}) }) }),
];
var play = (ordinary, program, rounds) => {
  let run;
  try { run = program(...ordinary(0)); } catch (error) { return show(error) + log.splice(0); }
  for (const [round, odd] of rounds.entries()) {
    const args = ordinary(round + 1);
    for (const [at, which] of odd) args[at] = [ODD, ODD, ODD_OBJECTS, ODD_ARRAYS, ODD_ARRAYS][at].at(which % [28, 28, 15, 15, 15][at])();
    steps = 0;
    try { note(run(...args)); } catch (error) { note(error); }
    if (round === 4 || round === 5) note(args);
  }
  return log.splice(0).join("\\n");
};`;

const TYPED = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ");
const NUMBERS = "0 1 2 3 7 -1 -5 31 32 255 0.5 -1.5 1e9 2147483647 -2147483648 4294967296 1e21 -0 NaN".split(" ");
const ARITHMETIC = "+ + + - - * * / % ** & | ^ << >> >>>".split(" ");
const COMPARISONS = "< <= > >= == != === !==".split(" ");
const MATH_1 = "abs floor ceil trunc round sqrt sign fround clz32 sin cos exp log cbrt".split(" ");
const MATH_2 = "min max imul pow hypot atan2".split(" ");
const TYPES = "number string undefined object function boolean".split(" ");

class Writer {
  /** The variables in scope. */
  variables = ["a", "b"];
  names = 0;
  loops = [];
  /** The declarations of the helpers that have been used, by name. */
  helpers = new Map();
  /** Helpers call no helpers, and nor do the smallest programs. */
  isInHelper = false;

  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  below(count) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 3) % count;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  oneOf(...makers) {
    return this.pick(makers)();
  }

  index() {
    return this.oneOf(
      () => String(this.below(4)),
      () => `${this.pick(this.variables)} & 3`,
      () => this.pick(["-1", "4", "6", "1.5", "-0", '"1"', "a % 5", "list.length", "(b & 3) / 1"]),
    );
  }

  target() {
    return this.oneOf(
      () => this.pick(this.variables),
      () => this.pick(this.variables),
      () => `o.${this.pick(["x", "y", "x", "z"])}`,
      () => `list[${this.index()}]`,
      () => `typed[${this.index()}]`,
      () => this.pick(["shared", 'o["x"]', 'o[a ? "x" : "y"]']),
    );
  }

  /** The name of a helper, whose declaration `make` writes with only its own variables. */
  helper(name, make) {
    if (!this.helpers.has(name)) {
      const { variables, loops } = this;
      Object.assign(this, { variables: ["a", "b"], loops: [], isInHelper: true });
      this.helpers.set(name, make());
      Object.assign(this, { variables, loops, isInHelper: false });
    }
    return name;
  }

  classes() {
    return this.helper("Thing", () => {
      const [n, s] = [() => this.number(1), () => this.statement(0)];
      return `class Thing { #p = 1; y = ${this.pick(NUMBERS)};
        constructor(a, b) { this.x = ${n()}; ${this.below(2) ? s() : ""} }
        get g() { let a = this.x, b = this.#p; return ${n()}; }
        set g(a) { let b = this.y; this.#p = ${n()}; }
        #h(a, b) { return ${n()}; }
        m(a, b = 2) { ${s()}
          return this.#h(a, this.#p++); } }
      class More extends Thing { constructor(a) { super(a, 1); this.z = new.target.name; } m(a) { return super.m(a) + 1; } }
      function Old(a, b) { this.x = ${n()}; this.y = b; ${this.below(4) ? "" : "return a > 2 ? [] : 1;"} }
      const thing = new Thing(1, 2);`;
    });
  }

  call(depth) {
    const n = () => this.number(depth - 1);
    const plain = (name) =>
      this.helper(name, () => `function ${name}(a, b) {\n${this.statement(1)}\nreturn ${this.any(1)}; }`);
    const withClasses = (text) => this.classes() && text;
    return this.oneOf(
      () => `${plain("f")}(${n()}, ${n()})`,
      () => `${plain("f")}(${n()})`,
      () => `(a > 2 ? ${plain("f")} : ${plain("g")})(${n()}, ${this.any(depth - 1)}, 1)`,
      () => `${plain("g")}.${this.pick([`call(o, ${n()}, b)`, "apply(o, list)"])}`,
      () => `${plain("g")}(...list)`,
      () => withClasses(`thing.m(${n()})`),
      () => withClasses(`(thing.g ${this.pick(["=", "+="])} ${n()})`),
      () => withClasses(`new ${this.pick(["Thing", "More"])}(${n()}, b).${this.pick(["g", "x", "m(a, b)"])}`),
      () => withClasses(`new Old(${n()}, o).x`),
      () => withClasses(`(+(${this.pick(["o", "thing", "a"])} instanceof ${this.pick(["Thing", "Object", "More"])}))`),
      () =>
        `${this.helper("r", () => `function r(n, a, b) { return n <= 0 ? ${this.number(1)} : 1 + r(n - 1, b, a); }`)}(2, a, ${n()})`,
      () =>
        `${this.helper("v", () => "function v(a, ...rest) { a = 1; return arguments.length + rest.length + arguments[0]; }")}(${n()}, o)`,
    );
  }

  callback(depth) {
    const { variables, loops } = this;
    const name = `e${this.names++}`;
    Object.assign(this, { variables: [...variables, name], loops: [] });
    const body = this.below(2) ? `(${this.any(depth)})` : `{ ${this.statement(0)}\nreturn ${this.any(depth)}; }`;
    Object.assign(this, { variables, loops });
    return `(${name}) => ${body}`;
  }

  number(depth) {
    const n = () => this.number(depth - 1);
    if (depth <= 0) return this.below(4) ? this.target() : `(${this.pick(NUMBERS)})`;
    return this.oneOf(
      () => `(${n()} ${this.pick(ARITHMETIC)} ${n()})`,
      () => `(${n()} ${this.pick(ARITHMETIC)} ${n()})`,
      () => `(${n()} ${this.pick(ARITHMETIC)} (${this.pick(NUMBERS)}))`,
      () => `(${this.pick(["-", "+", "~"])}${this.number(0)})`,
      () => `Math.${this.pick(MATH_1)}(${n()})`,
      () => `Math.${this.pick(MATH_2)}(${n()}, ${n()})`,
      () => `(${this.condition(depth - 1)} ? ${n()} : ${n()})`,
      () => `(${this.target()} ${this.pick(["", "", ...ARITHMETIC, "&&", "||", "??"])}= ${n()})`,
      () => this.pick([`(${this.target()}++)`, `(--${this.target()})`]),
      () => (this.isInHelper ? n() : this.call(depth)),
      () => (this.isInHelper ? n() : this.call(depth)),
      () =>
        this.oneOf(
          () => this.pick(["list.length", "typed.length", "list.pop()", "Math.random()", "(o?.next?.x ?? 1)"]),
          () => `list.push(${this.any(depth - 1)})`,
          () => `(map.get(${n()}) ?? 0)`,
          () => `\`q\${${n()}}\`.${this.pick(["length", "charCodeAt(a & 3)", 'indexOf("1")'])}`,
          () => `Number(${this.condition(depth - 1)})`,
          () => `list.reduce((sum, item) => sum + item * ${n()}, 0)`,
          () => `list.findIndex(${this.callback(depth - 1)})`,
          () => `note(${n()})`,
        ),
    );
  }

  condition(depth) {
    const any = () => this.any(Math.max(0, depth - 1));
    return this.oneOf(
      () => `${this.number(depth)} ${this.pick(COMPARISONS)} ${this.number(0)}`,
      () => `${this.number(0)} ${this.pick(COMPARISONS)} ${this.pick(NUMBERS)}`,
      () => `${any()} ${this.pick(COMPARISONS.slice(4))} ${any()}`,
      () => `typeof ${any()} ${this.pick(["===", "!==", "=="])} "${this.pick(TYPES)}"`,
      () => `${this.pick(["", "!"])}${any()}`,
      () =>
        this.pick([
          '"x" in o',
          "map.has(a)",
          "map.has(-b)",
          "Array.isArray(list)",
          "Array.isArray(b)",
          "set.has(o)",
          "set.has(b)",
        ]),
    );
  }

  any(depth) {
    const any = () => this.any(depth - 1);
    if (depth <= 0)
      return this.below(2) ? this.number(0) : this.pick(["o", "list", "null", "undefined", '"x"', "true", "o.next"]);
    return this.oneOf(
      () => this.number(depth),
      () => this.number(depth),
      () => `(${this.condition(depth - 1)})`,
      () => `(${any()} ${this.pick(["&&", "||", "??", ","])} ${any()})`,
      () =>
        `({ x: ${any()}, y: ${any()}${this.pick(["", ", z: 1, w: o, k: 2", ", ...o", ", x: 2", ", [a]: 1", ", m() {}"])} })`,
      () => `[${any()}, ${this.pick(["b", "...list", "o"])}]`,
      () => `("s" + ${any()})`,
      () => `list.${this.pick(["map", "filter", "some", "every", "find", "forEach"])}(${this.callback(depth - 1)})`,
      () =>
        this.pick([`(${this.callback(depth - 1)})(a)`, "(function named(x) { return x; })", "typeof a", "/a/.test(b)"]),
    );
  }

  /** A block, in which more variables may be in scope, and which may be a loop's body. */
  block(depth, names = [], label = undefined) {
    const { variables, loops } = this;
    Object.assign(this, { variables: [...variables, ...names], loops: label ? [...loops, label] : loops });
    const statements = Array.from({ length: 1 + this.below(2) }, () => this.statement(depth - 1));
    Object.assign(this, { variables, loops });
    return `{\n${label ? "if (++steps > 30) break;\n" : ""}${statements.join("\n")}\n}`;
  }

  loop(depth) {
    const [name, other, label] = ["i", "j", "l"].map((letter) => letter + this.names++);
    const body = (...names) => this.block(depth, names, label);
    return `${label}: ${this.oneOf(
      () =>
        `for (${this.pick(["let", "var"])} ${name} = 0; ${name} < ${this.pick(["4", "list.length"])}; ${name}++) ${body(name)}`,
      () => `for (let ${name} of ${this.pick(["list", "list", "typed", "[o, a]", "map.keys()"])}) ${body(name)}`,
      () => `for (let [${name}, ${other} = 4] of [list, [a]]) ${body(name, other)}`,
      () => `for (let ${name} in o) ${body(name)}`,
      () => `while (${this.condition(0)}) ${body()}`,
      () => `do ${body()} while (steps & 3);`,
    )}`;
  }

  statement(depth) {
    const simple = () =>
      this.oneOf(
        () => `${this.target()} = ${this.number(2)};`,
        () => `${this.target()} ${this.pick(ARITHMETIC)}= ${this.number(1)};`,
        () => `${this.pick([...this.variables, "o.next", "list[1]", "shared"])} = ${this.any(2)};`,
        () => `note(${this.any(2)});`,
        () => `${this.pick(this.variables)}${this.pick(["++", "--", " += 1"])};`,
        () =>
          this.oneOf(
            () => `[${this.target()}, ${this.target()}] = ${this.pick(["list", "[b, a]"])};`,
            () => `({ x: ${this.target()}, z: ${this.target()} = 3 } = o);`,
            () => `map.set(${this.number(0)}, ${this.any(1)});`,
            () =>
              this.pick(["delete o.y;", "list.length = 2;", "set.add(o);", "o = { y: a, x: b };", "list = [b, a, 1];"]),
            () => `later.push(${this.callback(0)});`,
          ),
      );
    if (depth <= 0) return simple();
    const name = `v${this.names++}`;
    const leave = () =>
      this.oneOf(
        () => `return ${this.any(1)};`,
        () => `throw ${this.pick(["a", 'new Error("thrown")'])};`,
        () => (this.loops.length > 0 ? `${this.pick(["break", "continue"])} ${this.pick(this.loops)};` : simple()),
        () => (this.loops.length > 0 ? "break;" : simple()),
      );
    return this.oneOf(
      simple,
      () => this.loop(depth),
      () => this.loop(depth),
      () => `if (${this.condition(1)}) ${this.block(depth)}${this.below(2) ? ` else ${this.block(depth)}` : ""}`,
      () => `if (${this.condition(0)}) ${leave()}`,
      () => `{ let ${name} = ${this.any(1)};\n${this.block(depth, [name])} }`,
      () =>
        `{ let ${this.pick([`[, ...${name}] = list`, `{ x, ...${name} } = o`, `[${name}] = list`])};\n${this.block(depth, [name])} }`,
      () =>
        `try { ${this.block(depth)}\nif (${this.condition(0)}) ${leave()} }${this.pick([
          ` catch (${name}) { note(${name}); ${simple()} }`,
          ` finally { ${simple()} }`,
          ` catch { ${leave()} } finally { if (${this.condition(0)}) ${leave()} }`,
        ])}`,
      () =>
        `switch (${this.number(0)}) { case 1: ${simple()}\ndefault: ${simple()} break;\ncase "3": let ${name} = 1; case 2: note(${name}); }`,
    );
  }

  program() {
    // Most are small, since those find more faults for the time that they take.
    const size = this.below(16);
    this.isInHelper = size > 5;
    const body = size === 0 ? `${this.statement(2)}\n${this.statement(2)}` : this.statement(size % 3 === 0 ? 1 : 0);
    const value = this.pick(["n", "n", "n + 0.25", "n % 2 ? n : n / 3"]);
    const rounds = Array.from({ length: 7 }, (_, round) =>
      round < 3 || round === 5 ? [] : [[this.below(5), this.below(420)]],
    );
    const result = this.any(size === 0 ? 1 : 0);
    const ordinary = `(n) => [${value}, (n * 7) % 5, { x: ${value}, y: 2 }, [3, ${value}, 1, 2], ${this.pick(TYPED)}Array.of(1, -2, 300, n)]`;
    return `play(${ordinary}, (a, b, o, list, typed) => { "use fast";
      let shared = 1;
      const [map, set, later] = [new Map([[0, 1], [1, 2], [2.5, 3]]), new Set([2]), []];
      ${[...this.helpers.values()].join("\n")}
      function run(a, b, o, list, typed) {
        ${body}
        ${body.includes("later") ? "note(later.splice(0).map((each) => each(1)));" : ""}
        return [${result}, a, b, shared];
      }
      return run;
    }, ${JSON.stringify(rounds)})`;
  }
}

export function programOf(seed) {
  return new Writer(seed).program();
}

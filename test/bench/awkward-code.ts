// Code that a compiler gains little on, or that keeps upsetting it. Each takes a few milliseconds when interpreted.

/** By name, the body of a function under "use fast" that gives the work to repeat. */
export const AWKWARD: Readonly<Record<string, string>> = {
  strings: `return () => { let s = ""; for (let i = 0; i < 4000; i++) { s += \`\${i},\`; s += "ab"[i & 1]; } return s.length; };`,
  longString: `return () => { var s = ""; for (var i = 0; i < 30000; i++) s += "x"; return s.length; };`,
  regexes: `return () => { let n = 0; for (let i = 0; i < 400; i++) n += /(\\d+)-(\\w)/.exec("ab " + i + "-x")[1].length + "a b c".replace(/ /g, "_").length; return n; };`,
  json: `return () => { let n = 0; for (let i = 0; i < 300; i++) n += JSON.parse(JSON.stringify({ i, a: [1, "x"] })).i; return n; };`,
  collections: `return () => { const m = new Map(), s = new Set(); let n = 0;
    for (let i = 0; i < 1500; i++) { m.set("k" + (i % 99), i); s.add(i * 0.5); if (i % 3) s.delete(i); }
    for (const [k, v] of m) n += v + k.length; s.forEach((x) => (n += x)); return n; };`,
  manyShapes: `const all = Array.from({ length: 64 }, (_, i) => { let o = { ["p" + i]: 1, x: i, m() { return this.x; } }; for (let d = i % 4; d--; ) o = Object.create(o); return o; });
    return () => { let n = 0; for (let i = 0; i < 8000; i++) { const o = all[i & 63]; n += o.x + o.m() + (o.no ?? 0); o.y = i; } return n; };`,
  dictionaries: `let from = 0; return () => { const d = {}; let n = 0; from++;
    for (let i = 0; i < 1500; i++) { d["k" + (from + i)] = i; if (i & 1) delete d["k" + (from + i - 1)]; d.last = i; }
    for (const k in d) if (k in d) n += d[k]; return n; };`,
  getters: `const all = [{ get v() { return 1; }, set v(x) {} }, { v: 2 }, new (class { get v() { return 3; } set v(x) { this.w = x; } })(), Object.defineProperty({}, "v", { get: Date.now, set: Number })];
    return () => { let n = 0; for (let i = 0; i < 8000; i++) { const o = all[i & 3]; n += o.v > 0; o.v = 2; } return n; };`,
  proxies: `const p = new Proxy({ x: 1 }, { get: (t, k) => t[k], set: (t, k, v) => ((t[k] = v), true), has: () => true });
    return () => { let n = 0; for (let i = 0; i < 3000; i++) { p.x = i; n += p.x + ("y" in p); } return n; };`,
  throws: `const risky = (i) => { if (i & 1) throw i; return i; };
    return () => { let n = 0; for (let i = 0; i < 8000; i++) try { n += risky(i); } catch (e) { n -= e; } return n; };`,
  rareThrows: `const risky = (i) => { if (i % 40 === 0) throw i; return String(i); };
    const one = (i) => { try { return risky(i).length; } catch (e) { return e; } };
    return () => { let n = 0; for (let i = 0; i < 6000; i++) n += one(i); return n; };`,
  longCatch: `const one = (i) => { try { throw i; } catch (e) { let n = 0; for (let k = 0; k < 40; k++) n += k ^ e; return n; } };
    return () => { let n = 0; for (let i = 0; i < 700; i++) n += one(i); return n; };`,
  errors: `const check = (i) => { if (i % 3 === 0) throw new RangeError("bad " + i); }, via = (i) => { try { check(i); } finally { i++; } };
    return () => { let n = 0; for (let i = 0; i < 1000; i++) try { via(i); } catch (e) { n += e.message.length; } return n; };`,
  generators: `const twice = (x) => 2 * x; function* count(n) { for (let i = 0; i < n; i++) yield twice(i); }
    return () => { let n = 0; for (const x of count(6000)) n += x; for (let i = 0; i < 300; i++) { const [a, b] = count(5); n += a + b; } return n; };`,
  promises: `let n = 0; const add = (x) => (n += x), later = async (x) => add(await x);
    return () => { for (let i = 0; i < 400; i++) later(i).then(add); return n; };`,
  spreading: `const sum = (...xs) => xs.length, old = function () { return arguments.length; };
    return () => { let n = 0; for (let i = 0; i < 600; i++) { const a = [i, ...[1, 2]], { x, ...rest } = { ...{ x: i, y: 2 }, z: 3 }; n += sum(...a) + old(...a, x) + rest.z; } return n; };`,
  sorting: `const items = Array.from({ length: 500 }, (_, i) => ({ n: (i * 7919) % 503, s: "s" + ((i * 31) % 97) }));
    return () => items.slice().sort((a, b) => a.n - b.n)[0].n + items.slice().sort((a, b) => (a.s < b.s ? -1 : a.s > b.s ? 1 : 0))[0].n;`,
  bigInts: `return () => { let x = 1n; for (let i = 0; i < 4000; i++) x = (x * 6364136223846793005n + 1n) & 0xffffffffffffffffn; return String(x); };`,
  smallBigInts: `return () => { let x = 0n; for (let i = 0n; i < 15000n; i++) x = (x + i) & 255n; return String(x); };`,
  closures: `return () => { const all = []; for (let i = 0; i < 2000; i++) { let j = i; all.push(() => i + j++, function () { return j; }); } let n = 0; for (const f of all) n += f(); return n; };`,
  changingTypes: `const values = [1, 2.5, "3", null, true, undefined, [4], 2 ** 31], mix = (a, b) => (a < b ? a + b : a == b ? -a : a * b); let from = 0;
    return () => { let n = 0; from++; for (let i = 0; i < 4000; i++) n += typeof mix(values[(i >> 5) & 7], values[(i + from) & 7]) === "string"; return n; };`,
  sparseArrays: `return () => { const a = []; let n = 0; for (let i = 3000; i > 0; i -= 2) a[i] = i; for (let i = -9; i < 6000; i++) n += a[i] ?? 0; return n; };`,
  recursion: `const down = (n, s) => (n ? down(n - 1, s) + 1 : s.length); return () => { let n = 0; for (let i = 0; i < 30; i++) n += down(550, "a"); return n; };`,
  tinyFromInterpreter: `const tiny = [() => {}, (x) => x, () => 1, (x) => !x];
    return () => [...(function* () { let n = 0; for (let i = 0; i < 20000; i++) n += tiny[i & 3](i) ? 1 : 0; yield n; })()][0];`,
  tinyFromBuiltIns: `const bytes = new Uint8Array(5000), same = (x) => x, bound = same.bind(null, 1);
    return () => Array.from(bytes, same).findLastIndex(same) + bytes.map(bound).length + "a".repeat(500).replaceAll("a", same).length;`,
  classesInLoops: `return () => { let n = 0; for (let i = 0; i < 400; i++) { class A { #x = i; get x() { return this.#x; } } class B extends A { y = 1; } n += new B().x; } return n; };`,
};

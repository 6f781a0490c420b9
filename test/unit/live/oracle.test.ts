// Random edits to a table and two classes. The oracle is a fresh run of the new code, which has the same play.
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadCart } from "../../../runner/node/testing/index.ts";
import { FUZZ } from "../../support/fuzz.ts";
import { game } from "../../support/live.ts";

const STYLES = ["field", "constructor", "private", "constant", "object"];

function sourceOf({ rows, fields, isNamed, constant }) {
  const table = rows.map(
    ({ id, hp, gain }) =>
      `{ ${isNamed ? `name: "r${id}", ` : `cost: ${id}, weight: ${id * 7}, `}hp: ${hp}, use: (k) => k * ${gain} + ${id} }`,
  );
  const keyOf = ({ name, style }) => (style === "private" ? `#${name}` : name);
  const startOf = ({ style, value }) =>
    style === "constant" ? `K + ${value}` : style === "object" ? `{ v: ${value}, l: [K] }` : value;
  function membersOf(owner) {
    const own = fields.filter((field) => field.owner === owner);
    const declared = own
      .filter(({ style }) => style !== "constructor")
      .map((field) => `${keyOf(field)} = ${startOf(field)};`);
    const assigned = own
      .filter(({ style }) => style === "constructor")
      .map((field) => `this.${field.name} = ${field.value} + type.hp;`);
    const played = own.filter((field) => field.isPlayed).map((field) => `this.${keyOf(field)} = "played ${field.id}";`);
    const seen = own.map((field) => `seen[${field.id}] = this.${keyOf(field)};`);
    const make = owner === 0 ? "public type) {" : "type) { super(type);";
    return `${declared.join("\n")}\nconstructor(${make}\n${assigned.join("\n")} }\nplay${owner}() {\n${played.join("\n")} }\nsee${owner}(seen) {\n${seen.join("\n")}\nreturn seen; }`;
  }
  const top = `const K = ${constant}; const ROWS = [\n${table.join(",\n")}]; const TOTAL = ROWS.reduce((sum, row) => sum + row.hp, 0);
    class Base {\n${membersOf(0)} }\nclass Foe extends Base {\n${membersOf(1)} }
    const idOf = (row) => ${isNamed ? "Number(row.name.slice(1))" : "row.cost"}; let foes;`;
  const body = `if (!foes) { foes = ROWS.filter((row) => idOf(row) <= 4).map((row) => new Foe(row)); for (const foe of foes) if (idOf(foe.type) % 2) { foe.play0(); foe.play1(); } }
    out.table = [TOTAL, ROWS.map((row) => [idOf(row), row.hp, row.use(3)])];
    out.foes = foes.filter((foe) => ROWS.includes(foe.type)).map((foe) => [idOf(foe.type), foe.type.use(5), foe.see1(foe.see0({})), Object.keys(foe).sort()]).sort((a, b) => a[0] - b[0]);`;
  return { "main.ts": game(top, body) };
}

const pick = (list, at) => list[at % list.length];
const EDITS = [
  (model, a, b) => model.rows.splice(a % (model.rows.length + 1), 0, { id: model.next++, hp: b % 3, gain: a % 2 }),
  (model, a) => model.rows.length > 1 && model.rows.splice(a % model.rows.length, 1),
  (model, a, b) => model.rows.splice(b % model.rows.length, 0, ...model.rows.splice(a % model.rows.length, 1)),
  (model, a, b) => Object.assign(pick(model.rows, a), b % 2 ? { hp: b } : { gain: b }),
  (model, a, b) =>
    model.fields.splice(a % (model.fields.length + 1), 0, {
      id: model.next,
      name: `f${model.next++}x`,
      owner: b % 2,
      style: pick(STYLES, b),
      value: a % 2,
    }),
  (model, a) => model.fields.length > 1 && model.fields.splice(a % model.fields.length, 1),
  (model, a, b) => Object.assign(pick(model.fields, a), { value: b }),
  (model, a) => Object.assign(pick(model.fields, a), { name: `g${model.next++}x` }),
  (model, a) => Object.assign(model, { constant: a }),
];

const step = fc.tuple(fc.nat(EDITS.length - 1), fc.nat(50), fc.nat(50));

test("after random edits to a table and classes, the game is as a fresh run of the new code", {
  timeout: 3_600_000,
}, async () => {
  let [patched, all] = [0, 0];
  const property = fc.asyncProperty(
    fc.boolean(),
    fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 5 }),
    async (isNamed, edits) => {
      const rows = [1, 2, 3, 4].map((id) => ({ id, hp: id % 2, gain: 1 }));
      const fields = [5, 6, 7, 8, 9, 10].map((id) => ({
        id,
        name: `f${id}x`,
        owner: id % 2,
        style: pick(STYLES, id),
        value: 0,
        isPlayed: id % 3 !== 1,
      }));
      const model = { rows, fields, isNamed, constant: 1, next: 11 };
      const cart = await loadCart(sourceOf(model));
      cart.step(2);
      let isWhole = true;
      for (const steps of edits) {
        for (const [kind, a, b] of steps) EDITS[kind](model, a, b);
        const report = await cart.edit(sourceOf(model));
        expect(report.outcome, report.detail).toMatch(/patched|unchanged|replay/);
        isWhole &&= report.replayReason === undefined;
        cart.step();
      }
      const fresh = await loadCart(sourceOf(model));
      fresh.step();
      // The table is right even where the console has said that it is unsure of what holds a row.
      expect(cart.read("out").table).toEqual(fresh.read("out").table);
      if (isWhole) expect(cart.read("out")).toEqual(fresh.read("out"));
      [patched, all] = [patched + Number(isWhole), all + 1];
      for (const each of [cart, fresh]) each.dispose();
    },
  );
  await fc.assert(property, { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 20), endOnFailure: true });
  expect(patched / all).toBeGreaterThan(0.7);
});

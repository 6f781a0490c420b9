import { describe, expect, test } from "vitest";
import { decodeText } from "../../../runner/base/text.ts";
import { caseFiles } from "../../support/inputs/case-files.ts";
import { game, play } from "../../support/live.ts";

const sourceOf = (name) => decodeText(caseFiles(name)["main.ts"], "main.ts");
const NEW_TYPE = ['  { name: "bat"', '  { name: "elf", speed: 9 },\n  { name: "bat"'];
const NEW_UPGRADE = ['  { name: "Fork"', '  { name: "Ox", apply: () => "ox" },\n  { name: "Fork"'];

describe.each(["pasted", "typed"])("%s", (how) => {
  async function edit(name, replacements) {
    const playing = await play(sourceOf(name));
    const reports = how === "typed" ? await playing.type(replacements, 1) : [await playing.edit(...replacements)];
    expect(reports.filter(({ outcome }) => /replayed|restarted/.test(outcome))).toEqual([]);
    expect(reports.at(-1).outcome).toBe("patched");
    playing.cart.step();
    return { ...playing.cart.read("state"), frame: playing.cart.frame };
  }

  test("the case row-insert-wrong-function: each row keeps its function", async () => {
    expect(await edit("row-insert-wrong-function", [...NEW_TYPE, ...NEW_UPGRADE])).toMatchObject({
      enemy: "zombie:2",
      table: "Ox:ox Fork:fork Haste:haste",
    });
  });

  test("the case half-typed-replays: held rows stay, and half a name costs no frame", async () => {
    const { seen, x, frame } = await edit("half-typed-replays", [
      ...NEW_TYPE,
      ...NEW_UPGRADE,
      ...["+= STEP;", "+= STEP * TYPES.length;"],
    ]);
    expect([seen, x]).toEqual(["zombie:2 Haste:haste 3 3", frame + 2]);
  });
});

test("one more name from the kit is patched in, and its first use waits for a replay", async () => {
  const plain = game("", "out.n += 1;");
  const using = (names, value) => `import { ${names} } from "smelt/kit";\n${plain.replace("+= 1", `+= ${value}`)}`;
  const withKit = await play(using("clamp", "clamp(5, 0, 1)"));
  const report = await withKit.cart.edit({ "main.ts": using("clamp, lerp", "clamp(lerp(0, 8, 0.5), 0, 9)") });
  expect([report.outcome, withKit.step().n]).toEqual(["patched", 14]);
  const misspelt = await withKit.cart.edit({ "main.ts": using("ler", "ler(0, 8, 0.5)") });
  expect([misspelt.outcome, misspelt.detail]).toEqual(["failed", expect.stringContaining("no export named ler")]);

  const without = await play(plain);
  const first = await without.cart.edit({ "main.ts": using("clamp", "clamp(5, 0, 2)") });
  expect([first.outcome, first.replayReason, without.step().n]).toEqual([
    "needs-replay",
    expect.stringContaining("feature"),
    11,
  ]);
});

// The other files of test/fixtures/released are opened by the tests of their own formats.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { effectIn, encodeEffect } from "../../../editor/assets/sound/effect.ts";
import { decodeSaveData } from "../../../runner/formats/storage/save-data.ts";
import { decodeStoredOptions } from "../../../runner/formats/storage/stored-options.ts";

const released = (name) => readFileSync(new URL(`../../fixtures/released/${name}`, import.meta.url));

test("values of options of version 1 still open", () => {
  expect(Object.fromEntries(decodeStoredOptions(released("options-v1.json").toString()))).toEqual({
    lives: "5",
    name: "Zoë",
  });
});

test("save data of version 1 keeps its users", () => {
  expect(decodeSaveData(released("save-data-v1-users.json").toString(), "saves")).toEqual({
    title: "Moon Harvest",
    users: ["9f2c", "project a1"],
    entries: new Map([["best", "1200"]]),
  });
});

test("a generated sound of format 1 still has all the settings that made it", () => {
  const wav = new Uint8Array(released("sound-effect-v1.wav"));
  expect(encodeEffect(effectIn(wav))).toEqual(wav);
});

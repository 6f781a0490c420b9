import fc from "fast-check";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Project } from "../../../editor/project/project.ts";
import { Autosave } from "../../../editor/storage/autosave.ts";
import { Journal } from "../../../editor/storage/journal.ts";
import { encodeText } from "../../../runner/base/text.ts";
import { revisionOf } from "../../../runner/site/revision.ts";

const textsOf = (files) =>
  Object.fromEntries([...files].map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]));

beforeEach(() => {
  const methods = {
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => Object.assign(storage, { [key]: value }),
    removeItem: (key) => delete storage[key],
  };
  const storage = Object.create(methods);
  vi.stubGlobal("localStorage", storage);
});

/** A store whose writes can be made to fail before or after they take effect. */
function makeStore() {
  const files = new Map([["a.ts", encodeText("first")]]);
  const store = {
    id: "project",
    files,
    fault: undefined,
    list: async () => new Map([...files].map(([path, bytes]) => [path, revisionOf(bytes)])),
    read: async (paths) => new Map([...files].filter(([path]) => paths.includes(path))),
    watch: () => () => {},
    async write(writes) {
      if (store.fault === "before") throw new Error("refused");
      const current = writes.filter(({ path, over }) => revisionOf(files.get(path)) === over);
      for (const { path, bytes } of current) bytes ? files.set(path, bytes) : files.delete(path);
      if (store.fault === "after") throw new Error("no answer");
      return current.map(({ path }) => path);
    },
  };
  return store;
}

function openTab(store) {
  const [project, conflicts] = [new Project(), []];
  const onConflict = (message) => conflicts.push(message);
  project.replace(new Journal(store.id).recover(new Map(store.files), onConflict));
  const autosave = new Autosave(project, store, new Map(store.files), { onState() {}, onConflict });
  onTestFinished(() => autosave.stop());
  return { project, autosave, conflicts, type: (text, path = "a.ts") => project.write(path, encodeText(text)) };
}

test("two tabs that change one file keep both texts", async () => {
  const store = makeStore();
  const [one, two] = [openTab(store), openTab(store)];
  one.type("one");
  two.type("two");
  await one.autosave.save();
  await two.autosave.save();
  expect(textsOf(store.files)).toEqual({ "a.ts": "two", "a.theirs.ts": "one" });
  expect(two.conflicts).toEqual([expect.stringContaining("a.theirs.ts")]);
});

test.each([
  ["edits", "deletes"],
  ["deletes", "edits"],
])("an edit outlives a deletion when the first tab %s and the second %s", async (...actions) => {
  const store = makeStore();
  const tabs = [openTab(store), openTab(store)];
  for (const [index, tab] of tabs.entries()) {
    if (actions[index] === "edits") tab.type("edited");
    else tab.project.remove("a.ts");
    await tab.autosave.save();
  }
  expect(textsOf(store.files)).toEqual({ "a.ts": "edited" });
});

test("an unsaved edit that meets a newer stored one after a crash keeps both", () => {
  const store = makeStore();
  const crashed = openTab(store);
  crashed.type("unsaved");
  crashed.autosave.stop();
  store.files.set("a.ts", encodeText("newer"));
  expect(textsOf(openTab(store).project.files)).toEqual({ "a.ts": "unsaved", "a.theirs.ts": "newer" });
});

test("whatever fails and whenever the page reloads, the last text typed is the one stored, with no false conflict", async () => {
  const step = fc.oneof(
    fc.record({ text: fc.constantFrom("first", "b", "c", "d") }),
    fc.record({ fault: fc.constantFrom(undefined, "before", "after") }),
    fc.constant({ reload: true }),
  );
  const property = fc.asyncProperty(fc.array(step, { maxLength: 20, size: "max" }), async (steps) => {
    const store = makeStore();
    let [tab, typed] = [openTab(store), "first"];
    for (const { text, fault, reload } of steps) {
      if (text) {
        typed = text;
        tab.type(text);
      } else if (reload) {
        tab.autosave.stop();
        tab = openTab(store);
      } else {
        store.fault = fault;
        await tab.autosave.save();
      }
    }
    store.fault = undefined;
    await tab.autosave.save();
    tab.autosave.stop();
    expect(textsOf(store.files)).toEqual({ "a.ts": typed });
    expect([tab.autosave.state.kind, Object.keys(localStorage)]).toEqual(["saved", []]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

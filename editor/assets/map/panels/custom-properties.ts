import { el } from "../../../../runner/web/dom.ts";
import type { smMapProperties, smMapValue } from "../../../../sdk/protocol/map-types.ts";
import { askText } from "../../../ui/dialog.ts";
import { attempt } from "../../../ui/notices.ts";
import { Choice, labelled } from "../../fields.ts";
import { isPropertyType, PROPERTY_TYPES, type PropertyType, removeProperty, setProperty } from "../edits/properties.ts";
import { flagIn, numberIn, type Part, textIn } from "../syntax/part.ts";
import type { Row, Section } from "./form.ts";

/** Makes a change to each of the things whose properties are shown. */
export type EditEach = (change: (owner: Part) => void) => void;

const TYPES: readonly (readonly [PropertyType, string, Row["kind"]])[] = [
  ["string", "Text", "lines"],
  ["int", "Whole number", "whole"],
  ["float", "Number", "number"],
  ["bool", "Yes or no", "flag"],
  ["color", "Colour", "colour"],
  ["file", "File", "text"],
  ["object", "Object's ID", "whole"],
];

function rowOf(name: string, type: PropertyType, value: Row["value"], edit: EditEach): Row {
  const kind = TYPES.find(([each]) => each === type)?.[2] ?? "lines";
  const set = (changed: Row["value"]): void => edit((owner) => setProperty(owner, name, type, changed));
  if (type !== "color") return { label: name, kind, value, set };
  // The colour picker has no alpha, so that is kept.
  const digits = `${value}`.replace("#", "").padStart(8, "f");
  return {
    label: name,
    kind,
    value: `#${digits.slice(2)}`,
    set: (rgb) => set(`#${digits.slice(0, 2)}${`${rgb}`.slice(1)}`),
  };
}

function ownRow(property: Part, all: smMapProperties, edit: EditEach): Row {
  const [name, type] = [textIn(property, "name"), textIn(property, "type") || "string"];
  const remove = (): void => edit((owner) => removeProperty(owner, name));
  if (!isPropertyType(type)) return { label: name, kind: "fixed", value: JSON.stringify(all[name] ?? null), remove };
  const read = type === "bool" ? flagIn : typeof PROPERTY_TYPES[type] === "number" ? numberIn : textIn;
  return { ...rowOf(name, type, read(property, "value"), edit), remove };
}

/** Changing one gives the object a property of its own, whose type goes by the value. */
function inheritedRow(name: string, value: smMapValue, edit: EditEach): Row {
  const isPlain = typeof value === "boolean" || typeof value === "string" || typeof value === "number";
  if (!isPlain) return { label: name, kind: "fixed", value: JSON.stringify(value), isInherited: true };
  const type = typeof value === "boolean" ? "bool" : typeof value === "string" ? "string" : "float";
  return { ...rowOf(name, type, value, edit), isInherited: true };
}

async function askForProperty(taken: readonly string[], edit: EditEach): Promise<void> {
  const choice = new Choice("Type", () => {}).show(
    TYPES.map(([, label]) => label),
    [0],
  );
  const name = await askText({
    title: "New property",
    label: "Name",
    value: "",
    action: "Add",
    check: (text) => (taken.includes(text) ? "There is already a property of that name." : undefined),
    details: el("div", { className: "details" }, labelled("Type", choice.element)),
  });
  const [type] = TYPES[choice.element.selectedIndex];
  if (name) edit((owner) => setProperty(owner, name, type, PROPERTY_TYPES[type]));
}

/** `all` is what the game gets, with what comes from a template or a tile. */
export function customProperties(
  title: string,
  owner: Part | undefined,
  all: smMapProperties,
  edit: EditEach,
): Section {
  const own = (owner?.list("properties") ?? []).map((property) => ownRow(property, all, edit));
  const names = own.map(({ label }) => label);
  const others = Object.entries(all).filter(([name]) => !names.some((each) => each.normalize() === name));
  const rows = [...own, ...others.map(([name, value]) => inheritedRow(name, value, edit))];
  return {
    title,
    rows: rows.sort((a, b) => a.label.localeCompare(b.label)),
    action: {
      icon: "add",
      label: `Add to the ${title.toLowerCase()}`,
      run: () => attempt(() => askForProperty(names, edit)),
    },
  };
}

import type { smMapProperties, smMapValue } from "../../../../sdk/protocol/map-types.ts";
import { type Fields, isRecord } from "../../documents/fields.ts";
import { colourOf, MAX_DEPTH, pathOrLink, plainValue } from "../values.ts";

function readValue(property: Fields, depth: number): smMapValue {
  if (depth > MAX_DEPTH) throw property.error(`a value nests more than ${MAX_DEPTH} deep`);
  switch (property.text("type", "string")) {
    case "int":
    case "float":
    case "object":
      return property.get("value") === "" ? 0 : property.number("value", 0, Number.MAX_VALUE);
    case "bool":
      return property.get("value") !== "" && property.flag("value", false);
    case "color":
      return colourOf(property, "value", 0);
    case "file":
      return pathOrLink(property.file, property.text("value", ""));
    case "list":
      return property.children("value").map((item) => readValue(item, depth + 1));
    default:
      if (property.has("members")) return named(property.children("members"), depth + 1);
      return plainValue(property, property.get("value") ?? "");
  }
}

function named(list: readonly Fields[], depth: number): smMapProperties {
  return Object.fromEntries(list.map((property) => [property.name("name"), readValue(property, depth)]));
}

export function readProperties(owner: Fields): smMapProperties {
  const given = owner.get("properties");
  if (!isRecord(given)) return named(owner.children("properties"), 0);
  // Before Tiled 1.2, JSON had one object of values and another of their types.
  const types = owner.optionalChild("propertytypes");
  const list = Object.entries(given).map(([name, value]) => owner.inner({ name, value, type: types?.get(name) }, name));
  return named(list, 0);
}

/** Tiled 1.9 wrote "class" where other versions write "type". */
export function classOf(owner: Fields): string {
  return owner.name("type", "") || owner.name("class", "");
}

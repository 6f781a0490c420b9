// The custom properties of a map, a layer, an object or a tile.

import { type Part, textIn } from "../syntax/part.ts";

export type PropertyValue = string | number | boolean;

/** The types that can be edited here, and the value that each starts with. */
export const PROPERTY_TYPES = { string: "", int: 0, float: 0, bool: false, color: "#ffffffff", file: "", object: 0 };
export type PropertyType = keyof typeof PROPERTY_TYPES;

export function isPropertyType(type: string): type is PropertyType {
  return Object.hasOwn(PROPERTY_TYPES, type);
}

function propertyNamed(owner: Part, name: string): Part | undefined {
  return owner.list("properties").find((property) => textIn(property, "name") === name);
}

export function setProperty(owner: Part, name: string, type: PropertyType, value: PropertyValue): void {
  const property = propertyNamed(owner, name);
  if (!property) {
    // Tiled keeps them in the order of their names.
    const index = owner.list("properties").filter((other) => textIn(other, "name") < name).length;
    owner.add("properties", { name, type: type === "string" ? undefined : type, value }, index);
    return;
  }
  if ((textIn(property, "type") || "string") !== type) property.set("type", type);
  property.set("value", value);
}

export function removeProperty(owner: Part, name: string): void {
  const property = propertyNamed(owner, name);
  if (property) owner.remove("properties", property);
}

/** Tiled 1.9 wrote an object's or a tile's class as "class", and other versions write "type". */
export function classIn(owner: Part): string {
  return textIn(owner, "type") || textIn(owner, "class");
}

export function setClass(owner: Part, name: string): void {
  owner.set(owner.get("class") === undefined ? "type" : "class", name);
}

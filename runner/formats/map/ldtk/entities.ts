import type { smMapPoint, smMapProperties, smMapValue } from "../../../../sdk/protocol/map-types.ts";
import type { Fields } from "../../documents/fields.ts";
import type { MapObject } from "../model.ts";
import { colourOf, pathOrLink, plainValue } from "../values.ts";
import type { Definitions } from "./definitions.ts";

/** `project` is the path that a field's files are relative to. */
function readValue(field: Fields, type: string, value: unknown, project: string): smMapValue {
  if (value === undefined || value === null) return null;
  const holder = field.inner({ value }, "__value");
  if (type === "Color") return colourOf(holder, "value", 0);
  if (type === "FilePath") return pathOrLink(project, holder.text("value"));
  if (type === "EntityRef") return holder.child("value").text("entityIid");
  return plainValue(field, value);
}

/** The fields of a level or an entity. */
export function readFields(owner: Fields, project: string): smMapProperties {
  const entries = owner.children("fieldInstances").map((field): [string, smMapValue] => {
    const type = field.text("__type");
    const itemType = /^Array<(.*)>$/.exec(type)?.[1];
    const value = itemType
      ? field.list("__value").map((item) => readValue(field, itemType, item, project))
      : readValue(field, type, field.get("__value"), project);
    return [field.name("__identifier"), value];
  });
  return Object.fromEntries(entries);
}

export function readEntity(entity: Fields, offset: smMapPoint, definitions: Definitions, project: string): MapObject {
  const [x, y] = entity.numbers("px", 2);
  const [pivotX, pivotY] = entity.numbers("__pivot", 2, [0, 0]);
  const [width, height] = [entity.number("width", 0), entity.number("height", 0)];
  const anchor = { x: x + offset.x, y: y + offset.y };
  const name = entity.name("__identifier");
  return {
    id: entity.text("iid", ""),
    name,
    type: name,
    shape: "rectangle",
    x: anchor.x - pivotX * width,
    y: anchor.y - pivotY * height,
    width,
    height,
    rotation: 0,
    points: [],
    anchor,
    properties: readFields(entity, project),
    tags: entity.texts("__tags"),
    tile: 0,
    shapes: [],
    text: null,
    visible: true,
    picture: definitions.picture(entity.optionalChild("__tile")),
  };
}

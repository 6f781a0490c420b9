import { el } from "../../../../runner/web/dom.ts";
import { countOf } from "../../../ui/format.ts";
import type { Panel } from "../../../ui/panel-group.ts";
import type { EditedLayer } from "../document/map-document.ts";
import { degreesOf, type EditedObject } from "../edits/objects.ts";
import { setClass } from "../edits/properties.ts";
import type { MapState } from "../map-state.ts";
import { flagIn, numberIn, type Part, textIn } from "../syntax/part.ts";
import { customProperties, type EditEach } from "./custom-properties.ts";
import { Form, type Row, type Section } from "./form.ts";

/** Makes rows that each set one key. */
function rowMaker(edit: EditEach): (label: string, key: string, kind: Row["kind"], value: Row["value"]) => Row {
  return (label, key, kind, value) => ({
    label,
    kind,
    value,
    set: (changed) => edit((part) => part.set(key, changed)),
  });
}

/** The selected objects' fields and properties, or else those of the layer and the map. */
export class PropertiesPanel implements Panel {
  readonly title = "Properties";
  private readonly form = new Form();
  readonly element = el("div", { className: "map-panel scrolls" }, this.form.element);

  constructor(private readonly state: MapState) {
    state.changed.listen(() => this.element.hidden || this.shown());
  }

  shown(): void {
    const { objects, layer } = this.state;
    const others = (): Section[] => [...(layer ? this.layerSections(layer) : []), ...this.mapSections()];
    this.form.show(objects.length > 0 ? this.objectSections(objects) : others());
  }

  private editor(parts: readonly Part[]): EditEach {
    return (change) =>
      this.state.session.edit(() => {
        for (const part of parts) change(part);
      });
  }

  /** Several objects show the first one's values, and all get what is typed. */
  private objectSections(objects: readonly EditedObject[]): Section[] {
    const [{ part, model }] = objects;
    const edit = this.editor(objects.map((object) => object.part));
    const row = rowMaker(edit);
    const [text, hasSize] = [
      part.child("text"),
      ["width", "height"].some((key) => numberIn(part, key)) || model.width > 0,
    ];
    const place = [
      row("X", "x", "number", numberIn(part, "x")),
      row("Y", "y", "number", numberIn(part, "y")),
      ...(hasSize ? (["width", "height"] as const) : []).map((key) =>
        row(key === "width" ? "Width" : "Height", key, "number", numberIn(part, key) || model[key]),
      ),
      ...(model.shape === "point" ? [] : [row("Rotation", "rotation", "number", degreesOf(objects[0]))]),
      row("Visible", "visible", "flag", model.visible),
    ];
    const names: Row[] = [
      row("Name", "name", "text", model.name),
      { label: "Class", kind: "text", value: model.type, set: (name) => edit((each) => setClass(each, `${name}`)) },
      ...(text && objects.length === 1
        ? [rowMaker(this.editor([text]))("Text", "text", "lines", model.text?.text ?? "")]
        : []),
    ];
    return [
      { title: objects.length > 1 ? countOf(objects.length, "object") : `Object ${model.id}`, rows: names },
      customProperties("Object's properties", part, model.properties, edit),
      { title: "Place", rows: objects.length > 1 ? place.slice(2) : place },
    ];
  }

  private layerSections({ part, model: { data, look } }: EditedLayer): Section[] {
    const edit = this.editor([part]);
    const row = rowMaker(edit);
    const rows = [
      row("Name", "name", "text", data.name),
      row("Class", "class", "text", data.type),
      { ...row("Opacity", "opacity", "number", look.opacity), range: [0, 1] as const },
      row("Locked", "locked", "flag", flagIn(part, "locked")),
      row("Offset X", "offsetx", "number", look.offsetX),
      row("Offset Y", "offsety", "number", look.offsetY),
      row("Parallax X", "parallaxx", "number", look.parallaxX),
      row("Parallax Y", "parallaxy", "number", look.parallaxY),
    ];
    return [{ title: "Layer", rows }, customProperties("Layer's properties", part, data.properties, edit)];
  }

  private mapSections(): Section[] {
    const { root, map } = this.state.document;
    const edit = this.editor([root]);
    const background = `#${textIn(root, "backgroundcolor").replace("#", "").slice(-6).padStart(6, "8")}`;
    const row = rowMaker(edit)("Background", "backgroundcolor", "colour", background);
    const remove = root.get("backgroundcolor")
      ? () => edit((part) => part.set("backgroundcolor", undefined))
      : undefined;
    return [
      { title: "Map", rows: [{ ...row, remove }] },
      customProperties("Map's properties", root, map.data.properties, edit),
    ];
  }
}

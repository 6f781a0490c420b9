import type { AnmSprite } from "../../../runner/formats/sprites/anm.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { iconButton } from "../../ui/icons.ts";
import { Choice, spacer } from "../fields.ts";
import type { Rect } from "../geometry.ts";
import { spriteCode } from "../load-code.ts";
import type { Box, Layout, Mode, SheetEditing } from "./mode.ts";
import { NameField, RectFields } from "./record-fields.ts";
import { checkName, freeNames, withSprite } from "./sheet-edits.ts";

const HINT = "Drag on the image to cut a sprite, or use Grid. Shift+click selects several, to animate them.";
const ADDED_SIDE = 16;

/** Cutting, naming, moving and deleting sprites. */
export class SpritesMode implements Mode {
  readonly title = "Sprites";
  readonly element: HTMLElement;
  private readonly list = new Choice("Sprites", (indexes) => this.selectInList(indexes), "multiple");
  private readonly name = new NameField((name) => this.rename(name));
  private readonly rect = new RectFields((changes, gesture) => this.change(this.selected[0], changes, gesture));
  private readonly form = el("div", { className: "details" }, this.name.element, this.rect.element);
  private readonly hint = el("small", {}, HINT);
  private readonly animateButton: HTMLButtonElement;
  private readonly removeButton = iconButton("trash", "Delete the selected sprites", () => this.remove());
  /** In the order in which they were picked, which is that of the frames of an animation made of them. */
  private names: readonly string[] = [];

  constructor(
    private readonly editing: SheetEditing,
    animate: () => void,
  ) {
    this.animateButton = button("Animate", animate, "small");
    const add = button("Add sprite", () => this.addInCorner(), "small");
    const actions = el("div", { className: "actions" }, add, this.animateButton, spacer(), this.removeButton);
    this.element = el("div", { className: "sheet-panel" }, actions, this.list.element, this.form, this.hint);
    this.list.element.onkeydown = ({ key }) => void (key === "Delete" && this.remove());
  }

  get selected(): AnmSprite[] {
    const byName = new Map(this.editing.sheet.sprites.map((sprite) => [sprite.name, sprite]));
    return this.names.flatMap((name) => byName.get(name) ?? []);
  }

  /** Adds sprites of the image on the board, and selects them. */
  add(rects: readonly Rect[], stem: string): void {
    const { sheet, image } = this.editing;
    this.names = freeNames(sheet.sprites, stem, rects.length);
    const added = rects.map((rect, index) => ({ name: this.names[index], image, ...rect }));
    this.editing.edit({ ...sheet, sprites: [...sheet.sprites, ...added] });
  }

  render(): Layout {
    const { sheet, image, location } = this.editing;
    const selected = new Set(this.selected);
    const [sole] = selected.size === 1 ? selected : [];
    this.list.show(
      sheet.sprites.map(({ name }) => name),
      sheet.sprites.flatMap((sprite, index) => (selected.has(sprite) ? [index] : [])),
    );
    this.animateButton.disabled = this.removeButton.disabled = selected.size === 0;
    [this.form.hidden, this.hint.hidden] = [!sole, sole !== undefined];
    if (sole) {
      this.name.show(sole.name);
      this.rect.show(sole);
    }
    const example = this.selected.at(0) ?? sheet.sprites.at(0);
    const toBox = (sprite: AnmSprite): Box => ({
      rect: sprite,
      label: sprite.name,
      look: selected.has(sprite) ? "selected" : "plain",
      pick: (adds) => this.pick(sprite, adds),
      change: (rect, gesture) => this.change(sprite, rect, gesture),
    });
    return {
      boxes: sheet.sprites.filter((sprite) => sprite.image === image).map(toBox),
      draw: (rect) => this.addOne(rect),
      pickNothing: () => this.select([]),
      remove: () => this.remove(),
      code: example && spriteCode(location, example.name),
    };
  }

  private select(names: readonly string[]): void {
    this.names = names;
    this.editing.render();
  }

  private selectInList(indexes: readonly number[]): void {
    const sprites = indexes.map((index) => this.editing.sheet.sprites[index]);
    this.editing.image = sprites.at(-1)?.image ?? this.editing.image;
    const chosen = new Set(sprites.map(({ name }) => name));
    this.select([...new Set([...this.names.filter((name) => chosen.has(name)), ...chosen])]);
  }

  private pick({ name }: AnmSprite, adds: boolean): void {
    const others = adds ? this.names.filter((other) => other !== name) : [];
    this.select(adds && this.names.includes(name) ? others : [...others, name]);
    this.list.element.selectedOptions[0]?.scrollIntoView({ block: "nearest" });
  }

  private addOne(rect: Rect): void {
    this.add([rect], "sprite");
    this.list.element.selectedOptions[0]?.scrollIntoView({ block: "nearest" });
  }

  private addInCorner(): void {
    const { width, height } = this.editing.pictures.get(this.editing.image).image;
    this.addOne({ x: 0, y: 0, w: Math.min(ADDED_SIDE, width), h: Math.min(ADDED_SIDE, height) });
    this.name.startTyping();
  }

  private change(sprite: AnmSprite, changes: Partial<AnmSprite>, gesture?: string): void {
    this.names = [changes.name ?? sprite.name];
    this.editing.edit(withSprite(this.editing.sheet, sprite, changes), gesture && `${gesture} ${sprite.name}`);
  }

  private rename(name: string): string | undefined {
    const [sprite] = this.selected;
    const problem = checkName(
      this.editing.sheet.sprites.filter((other) => other !== sprite),
      name,
    );
    if (sprite && !problem) this.change(sprite, { name });
    return problem;
  }

  private remove(): void {
    const [{ sheet }, gone] = [this.editing, new Set(this.selected)];
    if (gone.size > 0) this.editing.edit({ ...sheet, sprites: sheet.sprites.filter((sprite) => !gone.has(sprite)) });
  }
}

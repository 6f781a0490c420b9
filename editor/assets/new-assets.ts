import { LIMITS } from "../../runner/base/limits.ts";
import { encodePng } from "../../runner/formats/image/encode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { type Child, el } from "../../runner/web/dom.ts";
import { kindOf } from "../project/file-kinds.ts";
import { baseName, checkNewPath, freePath, withoutExtension } from "../project/file-names.ts";
import { askText } from "../ui/dialog.ts";
import type { AssetCommand, ProjectAccess } from "./asset-view.ts";
import { Choice, labelled, NumberField } from "./fields.ts";
import { newMapFields } from "./map/panels/dialogs.ts";
import { blankSong, encodeSong } from "./music/song-edits.ts";
import { newSheet } from "./sheet/sheet-file.ts";
import { encodeEffect, presetEffect } from "./sound/effect.ts";

interface NewAsset {
  readonly title: string;
  /** The suggested path, whose extension the chosen one gets too. */
  readonly path: string;
  readonly details?: Child;
  make(path: string): Uint8Array | Promise<Uint8Array>;
}

async function createAsset(project: ProjectAccess, { title, path, details, make }: NewAsset): Promise<void> {
  const extension = path.slice(withoutExtension(path).length);
  const complete = (text: string): string =>
    text.normalize() + (text.toLowerCase().endsWith(extension) ? "" : extension);
  const check = (text: string): string | undefined => checkNewPath(project.files().keys(), complete(text));
  const value = freePath(project.files(), path);
  const answer = await askText({ title, label: "Name", value, action: "Create", check, details });
  if (answer) project.open(project.create(complete(answer), await make(complete(answer))));
}

function sizeFields(side: number): { element: HTMLElement; blankPng(): Uint8Array } {
  const range = { min: 1, max: LIMITS.textureSide };
  const [width, height] = ["Width", "Height"].map((label) => new NumberField(label, side, range));
  return {
    element: el("div", { className: "field-grid" }, width.element, height.element),
    blankPng: () => encodePng(blankImage(width.value, height.value)),
  };
}

function createImage(project: ProjectAccess): Promise<void> {
  const size = sizeFields(32);
  return createAsset(project, { title: "New image", path: "image.png", details: size.element, make: size.blankPng });
}

function createSheet(project: ProjectAccess): Promise<void> {
  const images = [...project.files()].filter(([path]) => kindOf(path) === "image");
  const size = sizeFields(128);
  const source = new Choice("Image", ([index]) => size.element.toggleAttribute("hidden", index < images.length));
  source.show([...images.map(([path]) => `A copy of ${path}`), "A blank image"], [0]);
  size.element.hidden = images.length > 0;
  return createAsset(project, {
    title: "New sprite sheet",
    path: "sprites.anm",
    details: el("div", { className: "details" }, labelled("Image", source.element), size.element),
    make(path: string): Uint8Array {
      const blank = (): [string, Uint8Array] => [`${withoutExtension(baseName(path))}.png`, size.blankPng()];
      return newSheet(...(images.at(source.element.selectedIndex) ?? blank()));
    },
  });
}

function createMap(project: ProjectAccess): Promise<void> {
  return createAsset(project, { title: "New map", path: "level.tmx", ...newMapFields(project) });
}

function createEffect(project: ProjectAccess): Promise<void> {
  const make = (): Uint8Array => encodeEffect(presetEffect("pickupCoin"));
  return createAsset(project, { title: "New sound effect", path: "effect.wav", make });
}

function createSong(project: ProjectAccess): Promise<void> {
  return createAsset(project, { title: "New song", path: "music.song", make: () => encodeSong(blankSong()) });
}

/** Listed in the file tree's New menu and among the commands. */
export const ASSET_COMMANDS: readonly AssetCommand[] = [
  { label: "New image…", icon: "file-media", run: createImage },
  { label: "New sprite sheet (.anm)…", icon: "layers", run: createSheet },
  { label: "New map…", icon: "map", run: createMap },
  { label: "New sound effect…", icon: "unmute", run: createEffect },
  { label: "New song…", icon: "music", run: createSong },
];

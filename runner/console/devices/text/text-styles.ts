// What the console knows of the "text-styles" feature.

import type { StyledDrawing, StyledText, smTextSize } from "../../../../sdk/protocol/tables/font-calls.ts";
import { type FeatureKey, type Features, missingFeature } from "../../../base/features.ts";
import { MisuseError } from "../../calls.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Log } from "../system/log.ts";
import type { Typesetter } from "./text-layout.ts";

export interface TextStyles {
  measure(font: Typesetter, text: StyledText): smTextSize;
  /** Returns the height. */
  draw(font: Typesetter, drawing: StyledDrawing, parts: { readonly painter: Painter; readonly log: Log }): number;
}

const TEXT_STYLES: FeatureKey<TextStyles> = { name: "text-styles" };

export function textStylesOf(features: Features): TextStyles {
  const styles = features.find(TEXT_STYLES);
  if (!styles) throw new MisuseError(missingFeature(TEXT_STYLES.name));
  return styles;
}

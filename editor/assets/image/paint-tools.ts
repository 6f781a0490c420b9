import { TOOL_ICONS, type ToolEntry } from "../tool-picker.ts";
import type { Brush } from "./stroke.ts";

export type PaintTool = Brush["shape"] | "pan" | "select" | "picker";

export const PAINT_TOOLS: readonly ToolEntry<PaintTool>[] = [
  { tool: "pan", label: "Pan", key: "H", icon: TOOL_ICONS.pan },
  { tool: "select", label: "Select and move", key: "M", icon: TOOL_ICONS.select },
  { tool: "pencil", label: "Pencil", key: "B", icon: TOOL_ICONS.pencil },
  { tool: "eraser", label: "Eraser", key: "E", icon: TOOL_ICONS.eraser },
  { tool: "fill", label: "Fill", key: "G", icon: TOOL_ICONS.fill },
  { tool: "line", label: "Line", key: "L", icon: "M2.5 13.5l11-11" },
  { tool: "rectangle", label: "Rectangle", key: "R", icon: TOOL_ICONS.rectangle },
  { tool: "block", label: "Filled rectangle", key: "F", icon: TOOL_ICONS.rectangle },
  { tool: "picker", label: "Colour picker", key: "I", icon: TOOL_ICONS.picker },
];

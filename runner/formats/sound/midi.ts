import { hasSignature } from "../../base/text.ts";

/** The shelf's cart that plays MIDI files, and the file option by which it takes one. */
export const VISUALISER = { file: "visualiser.dtp", songKey: "song" } as const;

/** The name counts too, so that the visualiser is the one to say what is wrong with a damaged file. */
export function isMidi(name: string, bytes: Uint8Array): boolean {
  return hasSignature(bytes, "MThd") || hasSignature(bytes, "RMID", 8) || /\.(midi?|kar|rmi)$/i.test(name);
}

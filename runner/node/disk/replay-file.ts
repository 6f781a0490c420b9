import { decodeReplay, type Replay } from "../../formats/replay/replay.ts";
import { readLimitedFile } from "../cart-source/folder.ts";

export function readReplay(path: string): Replay {
  return decodeReplay(readLimitedFile(path), path);
}

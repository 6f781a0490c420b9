// The worker that encodes one GIF.

import { expose } from "comlink";
import { GifWriter } from "../../formats/gif-writer.ts";

export type GifService = GifWriter;

expose(new GifWriter());

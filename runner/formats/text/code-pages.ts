// The feature "code-pages": the legacy encodings of the web. Node's own decoders differ from browsers' in several.

import { normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import type { CodePages } from "./read-text.ts";

export default function start(): CodePages {
  return (bytes, label) => {
    const encoding = normalizeEncoding(label);
    return encoding && encoding !== "replacement" ? new TextDecoder(encoding).decode(bytes) : undefined;
  };
}

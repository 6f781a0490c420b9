import { bytesOf, connect } from "../bridge/host.ts";
import { TEXT_CALLS } from "../protocol/tables/core-calls.ts";

const host = connect(TEXT_CALLS);

// Only those that every host decodes alike.
const ENCODINGS = new Map<string, string>([
  ["utf-8", "utf-8"],
  ["utf8", "utf-8"],
  ["utf-16", "utf-16le"],
  ["utf-16le", "utf-16le"],
  ["utf-16be", "utf-16be"],
  ["latin1", "latin1"],
  ["iso-8859-1", "latin1"],
  ["ascii", "latin1"],
]);

/** Turns text into UTF-8. */
export class CartTextEncoder {
  /** Always "utf-8". */
  readonly encoding: string = "utf-8";

  /** The UTF-8 bytes of `text`. */
  encode(text = ""): Uint8Array {
    return host.encode({ text: String(text) });
  }
}

/** Turns bytes into text. Knows "utf-8", "utf-16le", "utf-16be" and "latin1". */
export class CartTextDecoder {
  /** The encoding's standard name. */
  readonly encoding: string;
  /** Whether malformed bytes throw, rather than read as U+FFFD. */
  readonly fatal: boolean;
  /** Whether a byte-order mark stays in the text. */
  readonly ignoreBOM: boolean;

  /** For the encoding that `label` names, or UTF-8. Throws for one that it does not know. */
  constructor(label = "utf-8", options: { fatal?: boolean; ignoreBOM?: boolean } = {}) {
    const encoding = ENCODINGS.get(label.trim().toLowerCase());
    if (!encoding) throw new RangeError(`TextDecoder: use utf-8, utf-16le, utf-16be or latin1, not "${label}"`);
    this.encoding = encoding;
    this.fatal = options.fatal ?? false;
    this.ignoreBOM = options.ignoreBOM ?? false;
  }

  /** The text that the whole of `input` holds. */
  decode(input: ArrayBufferView | ArrayBuffer = new ArrayBuffer(0)): string {
    const { encoding, fatal, ignoreBOM } = this;
    const data = ArrayBuffer.isView(input) ? bytesOf(input) : new Uint8Array(input);
    const text = host.decode({ data, encoding, fatal, ignoreBOM });
    if (text === null) throw new TypeError(`TextDecoder: the data is not valid ${encoding}`);
    return text;
  }
}

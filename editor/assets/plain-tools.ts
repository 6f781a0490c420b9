import { FileError } from "../../runner/base/errors.ts";
import { MIB } from "../../runner/base/limits.ts";
import { decodeText, encodeText } from "../../runner/base/text.ts";
import { el } from "../../runner/web/dom.ts";
import { icon } from "../ui/icons.ts";
import { bytesCode } from "./load-code.ts";
import type { Tool, ToolHost } from "./tool.ts";

/** A text area lays all of its text out at once. */
const MAX_TEXT_BYTES = MIB;

/** For files that no other tool knows. */
export class BinaryTool implements Tool {
  private readonly text = el("p", {}, "There is no preview of this file. A cart can read its bytes.");
  readonly element = el("div", { className: "placeholder" }, icon("file-binary"), this.text);

  constructor(private readonly host: ToolHost) {}

  show(): void {
    this.host.describe("", bytesCode(this.host.location));
  }
}

/** For text inside a pack. The project's own text files are Monaco's. */
export class TextTool implements Tool {
  readonly element = el("textarea", { className: "pack-text", spellcheck: false, attributes: { "data-main": "" } });
  private bytes: Uint8Array | undefined;
  private lineEnd = "\n";

  constructor(private readonly host: ToolHost) {
    this.element.ariaLabel = host.name;
    this.element.oninput = () => {
      this.bytes = encodeText(this.element.value.replaceAll("\n", this.lineEnd));
      host.save(this.bytes, "typing");
    };
  }

  show(bytes: Uint8Array): void {
    if (bytes !== this.bytes) {
      if (bytes.length > MAX_TEXT_BYTES) {
        throw new FileError(this.host.name, `it is too long to edit here, at over ${MAX_TEXT_BYTES / MIB} MiB`);
      }
      const text = decodeText(bytes, this.host.name);
      [this.bytes, this.element.value, this.lineEnd] = [bytes, text, text.includes("\r\n") ? "\r\n" : "\n"];
    }
    this.host.describe("Text", bytesCode(this.host.location));
  }
}

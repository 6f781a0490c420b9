import { JSON_CALLS } from "../../../../sdk/protocol/language.ts";
import { ConsoleError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { FileMap } from "../../../base/paths.ts";
import { decodeText } from "../../../base/text.ts";
import { type Service, serve } from "../../calls.ts";
import { JsonText } from "../../sandbox/mailbox.ts";
import type { Device } from "../device.ts";

/** Hands a cart the JSON files that it imports. Compiled in as code, they would take many times the time and memory. */
export class JsonImports implements Device {
  /** The file that the cart is parsing, for a fault to name. */
  private importing: string | undefined;

  readonly services: readonly Service[] = [
    serve(JSON_CALLS, {
      beginJsonImport: ({ path }) => {
        const bytes = this.files.cartFiles.get(path);
        if (!bytes || bytes.length > LIMITS.sourceBytes) throw new ConsoleError("the cart has no such file to import");
        this.importing = path;
        return new JsonText(decodeText(bytes, path));
      },
      endJsonImport: () => {
        this.importing = undefined;
      },
    }),
  ];

  constructor(private readonly files: { readonly cartFiles: FileMap }) {}

  /** A fault's message, with the name of the file if it came in the middle of an import. */
  explain(message: string): string {
    const path = this.importing;
    this.importing = undefined;
    return path === undefined ? message : `${message}. It was importing ${path}`;
  }
}

import { TEXT_FILE_CALLS } from "../../../../sdk/protocol/tables/text-file-calls.ts";
import { FileError } from "../../../base/errors.ts";
import type { Features } from "../../../base/features.ts";
import { LIMITS, MIB } from "../../../base/limits.ts";
import { readAnyText } from "../../../formats/text/read-text.ts";
import { serve } from "../../calls.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";
import type { Files } from "./files.ts";

interface Parts {
  readonly files: Files;
  readonly log: Log;
  readonly features: Features;
}

/** Reads a cart's files as text. */
export function createTextFiles({ files, log, features }: Parts): Device {
  function read(bytes: Uint8Array, name: string, codePage: string): string {
    if (bytes.length > LIMITS.callLength) {
      throw new FileError(name, `text may have ${LIMITS.callLength / MIB} MiB at most. Use readFile for more`);
    }
    return readAnyText(bytes, name, { codePage, features, warn: log.warnOnce });
  }
  const service = serve(TEXT_FILE_CALLS, {
    readText: ({ path, codePage }) => read(files.read(path), path, codePage),
    readTextFromMemory: ({ data, name, codePage }) => read(data, name, codePage),
  });
  return { services: [service] };
}

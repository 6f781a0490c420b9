import * as errors from "../../base/errors.ts";
import * as calls from "../calls.ts";
import * as fault from "../fault.ts";
import * as resources from "../resources.ts";

/**
 * The modules that a feature's bundle takes from its host, by their paths. It has its own copy of any other that it
 * imports, but the host would not know a copy's errors for its own.
 */
export const SHARED_MODULES: Readonly<Record<string, object>> = {
  "runner/base/errors.ts": errors,
  "runner/console/calls.ts": calls,
  "runner/console/fault.ts": fault,
  "runner/console/resources.ts": resources,
};

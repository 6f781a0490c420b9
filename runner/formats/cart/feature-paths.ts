import type { Feature } from "./feature-table.ts";

/** Within the firmware's folder. */
export const FEATURES_FOLDER = "features";
export const HOST_SCRIPT = "host.js";

/** Where the build puts each part of a feature, from the firmware's folder. */
export function featurePaths({ name, host, sandbox, files = {} }: Feature): {
  readonly script?: string;
  readonly module?: string;
  readonly files: readonly (readonly [name: string, path: string])[];
  readonly notices: string;
} {
  const folder = `${FEATURES_FOLDER}/${name}`;
  return {
    script: host && `${folder}/${HOST_SCRIPT}`,
    module: sandbox && `${folder}/sandbox.js`,
    files: Object.keys(files).map((file) => [file, `${folder}/${file}`]),
    notices: `${folder}/notices.txt`,
  };
}

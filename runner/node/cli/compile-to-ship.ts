import { listNearNames } from "../../../sdk/protocol/near-names.ts";
import { compileCart } from "../../compile/bundle/compile.ts";
import { findSdkImport } from "../../compile/bundle/sdk-imports.ts";
import { CompileError } from "../../compile/compile-error.ts";
import { ProgramMap } from "../../compile/source-map.ts";
import { excerptIn } from "../../console/stack-trace.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";
import { loadEsbuild } from "../esbuild.ts";
import { loadFirmware } from "../headless.ts";
import { printWarning } from "./terminal.ts";

/** From the one statement with which the bundled SDK ends. */
function sdkExports(): string[] {
  const { sdk } = loadFirmware();
  return sdk.slice(sdk.lastIndexOf("export{")).match(/[\w$]+(?=[,}])/g) ?? [];
}

/** Compiles a cart that is not about to run, and so also refuses an import from "smelt" that would stop it starting. */
export async function compileToShip(cart: Cart): Promise<Program> {
  const program = await compileCart(await loadEsbuild(), cart, { warn: printWarning });
  const known = sdkExports();
  const missing = findSdkImport(program.code, (name) => !known.includes(name));
  const place = missing && new ProgramMap(program).locate(missing.line, missing.column);
  if (!missing || !place) return program;
  const message = `"smelt" has no ${missing.name}. The nearest names are ${listNearNames(missing.name, known)}`;
  throw new CompileError([{ ...place, message, ...excerptIn(cart.files, place) }]);
}

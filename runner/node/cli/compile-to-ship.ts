import { listNearNames } from "../../../sdk/protocol/near-names.ts";
import { compileCart } from "../../compile/bundle/compile.ts";
import { CompileError } from "../../compile/compile-error.ts";
import { ProgramMap } from "../../compile/source-map.ts";
import { exportedNames } from "../../compile/syntax/esbuild-output.ts";
import { parseModule } from "../../compile/syntax/tree.ts";
import { excerptIn } from "../../console/stack-trace.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";
import { loadEsbuild } from "../esbuild.ts";
import { loadFirmware } from "../headless.ts";
import { printWarning } from "./terminal.ts";

/** Compiles a cart that is not about to run, and so also refuses an import from "smelt" that would stop it starting. */
export async function compileToShip(cart: Cart): Promise<Program> {
  const program = await compileCart(await loadEsbuild(), cart, { warn: printWarning });
  const known = exportedNames(parseModule(loadFirmware().sdk));
  const missing = new ProgramMap(program).findSdkImport((name) => !known.includes(name));
  if (!missing) return program;
  const { name, ...place } = missing;
  const message = `"smelt" has no ${name}. The nearest names are ${listNearNames(name, known)}`;
  throw new CompileError([{ ...place, message, ...excerptIn(cart.files, place) }]);
}

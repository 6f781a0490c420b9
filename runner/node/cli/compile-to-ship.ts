import { listNearNames } from "../../../sdk/protocol/near-names.ts";
import { featureModuleName } from "../../base/features.ts";
import { compileCart } from "../../compile/bundle/compile.ts";
import { CompileError } from "../../compile/compile-error.ts";
import { ProgramMap } from "../../compile/source-map.ts";
import { exportedNames } from "../../compile/syntax/esbuild-output.ts";
import { parseModule } from "../../compile/syntax/tree.ts";
import { excerptIn } from "../../console/stack-trace.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";
import { FEATURES } from "../../formats/cart/feature-table.ts";
import { loadEsbuild } from "../esbuild.ts";
import { loadFeatures } from "../features.ts";
import { loadFirmware } from "../headless.ts";
import { printWarning } from "./terminal.ts";

/** Compiles a cart that is not about to run, and so also refuses an import from "smelt" or the kit that would stop it starting. */
export async function compileToShip(cart: Cart): Promise<Program> {
  const program = await compileCart(await loadEsbuild(), cart, { warn: printWarning });
  const map = new ProgramMap(program);
  const features = await loadFeatures(
    FEATURES.filter(({ name, sandbox }) => sandbox && program.code.includes(featureModuleName(name))),
  );
  const modules = [["smelt", loadFirmware().sdk], ...features.modules];
  const exported = new Map(modules.map(([module, code]) => [module, exportedNames(parseModule(code))]));
  for (const [module, known] of exported) {
    const missing = map.findSdkImport(module, (name) => !known.includes(name));
    if (!missing) continue;
    const { name, ...place } = missing;
    const [holder] = [...exported].find(([, names]) => names.includes(name)) ?? [];
    const hint = holder ? `Import it from "${holder}"` : `The nearest names are ${listNearNames(name, known)}`;
    throw new CompileError([
      { ...place, message: `"${module}" has no ${name}. ${hint}`, ...excerptIn(cart.files, place) },
    ]);
  }
  return program;
}

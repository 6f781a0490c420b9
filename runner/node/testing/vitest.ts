import { dirname, resolve } from "node:path";
import type { ExpectStatic, MatcherState } from "vitest";
import { ConsoleError } from "../../base/errors.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import { checkGolden, type GoldenOptions, type UpdateMode } from "./golden.ts";
import { TestCart } from "./test-cart.ts";

export type { GoldenOptions };

// The type parameters of vitest's own Matchers differ between its versions. Every version's assertions extend Chai's.
declare global {
  namespace Chai {
    interface Assertion {
      /**
       * Compares a cart's screen, or an image, with `__screenshots__/<name>.png` beside the test file. That is written
       * when it is missing, except in CI, and by `vitest -u`. A failure writes `<name>.actual.png` and `<name>.diff.png`.
       */
      toMatchGolden(name: string, options?: GoldenOptions): void;
    }
  }
}

/** vitest 3 has only the private field. Where neither says, nothing is written, so that a missing image fails. */
function updateModeOf(snapshotState: unknown): UpdateMode {
  const { snapshotUpdateState, _updateSnapshot }: Record<string, unknown> = Object(snapshotState);
  const mode = snapshotUpdateState ?? _updateSnapshot;
  return mode === "all" || mode === "new" ? mode : "none";
}

function imageOf(subject: unknown): RgbaImage {
  const { width, height, data }: Partial<RgbaImage> = Object(subject instanceof TestCart ? subject.screen() : subject);
  if (width && height && data?.length === width * height * 4) return { width, height, data };
  throw new ConsoleError("toMatchGolden: give expect a cart, or an image from cart.screen()");
}

function toMatchGolden(
  this: MatcherState,
  subject: unknown,
  name: string,
  options: GoldenOptions = {},
): { pass: boolean; message(): string } {
  if (this.isNot) throw new ConsoleError("toMatchGolden cannot be used with not");
  if (!name) throw new ConsoleError('toMatchGolden: name the image, as in toMatchGolden("title")');
  const path = resolve(dirname(this.testPath ?? "."), "__screenshots__", `${name.replace(/\.png$/i, "")}.png`);
  const problem = checkGolden(imageOf(subject), path, updateModeOf(this.snapshotState), options);
  return { pass: problem === undefined, message: () => problem ?? "" };
}

// Importing "vitest" from a linked copy of this package would find another vitest than the running one, or none.
const expect: ExpectStatic | undefined = Reflect.get(globalThis, Symbol.for("expect-global"));
if (!expect) throw new ConsoleError('Import "smelt-console/vitest" from a file that vitest runs');
expect.extend({ toMatchGolden });

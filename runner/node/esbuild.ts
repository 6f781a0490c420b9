import type { Esbuild } from "../compile/compile.ts";

/** The compiler. It works in a child process, which starts at the first build and does not keep this one alive. */
export async function loadEsbuild(): Promise<Esbuild> {
  const esbuild = await import("esbuild-wasm");
  return {
    build: (options) =>
      esbuild.build(options).catch(async (error: unknown) => {
        // Code that is nested too deeply crashes the child. Once it is stopped, the next build starts another.
        if (!Object.hasOwn(Object(error), "errors")) await esbuild.stop();
        throw error;
      }),
  };
}

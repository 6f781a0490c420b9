// Compiling one cart again and again, as it is edited. The output is the same as that of a build from nothing.
import type {
  BuildContext,
  BuildOptions,
  BuildResult,
  OnLoadArgs,
  OnResolveArgs,
  Plugin,
  PluginBuild,
} from "esbuild-wasm";

type Library = Pick<typeof import("esbuild-wasm"), "context">;
type Handlers = {
  resolve?: Parameters<PluginBuild["onResolve"]>[1];
  load?: Parameters<PluginBuild["onLoad"]>[1];
};

/** Keeps one of esbuild's contexts, which parses only the files that have changed since its last build. */
export class IncrementalBuilds {
  /** Fails the build in progress. */
  fail: (error: unknown) => void = () => {};
  private context: { readonly key: string; readonly made: BuildContext; readonly tools: PluginBuild } | undefined;
  private handlers: Handlers = {};
  private last: Promise<unknown> = Promise.resolve();
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  /** @param idleMs The context is let go after this long without a build. In Node, one keeps the process alive. */
  constructor(
    private readonly esbuild: Library,
    private readonly idleMs?: number,
  ) {}

  /** Takes one plugin, with one handler of each kind for all paths. Builds run one at a time. */
  build(options: BuildOptions): Promise<BuildResult> {
    return this.inTurn(() => {
      clearTimeout(this.idleTimer);
      return this.rebuild(options).finally(() => {
        if (this.idleMs) this.idleTimer = setTimeout(() => this.inTurn(() => this.letGo()), this.idleMs);
      });
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(() => {});
    return done;
  }

  private async letGo(): Promise<void> {
    const { context } = this;
    this.context = undefined;
    await context?.made.dispose();
  }

  private async rebuild({ plugins: [plugin] = [], ...options }: BuildOptions): Promise<BuildResult> {
    const key = JSON.stringify(options);
    if (this.context?.key !== key) {
      await this.letGo();
      this.context = await this.newContext(key, options, plugin.name);
    }
    const handlers: Handlers = {};
    await plugin.setup({
      ...this.context.tools,
      onResolve: (_, handler) => Object.assign(handlers, { resolve: handler }),
      onLoad: (_, handler) => Object.assign(handlers, { load: handler }),
    });
    this.handlers = handlers;
    const rebuilding = this.context.made.rebuild();
    return new Promise((resolve, reject) => {
      this.fail = reject;
      rebuilding.then(resolve, reject);
    });
  }

  /** A context keeps its plugins, so its one passes each request on to the current build's. */
  private async newContext(
    key: string,
    options: BuildOptions,
    name: string,
  ): Promise<NonNullable<IncrementalBuilds["context"]>> {
    const given: PluginBuild[] = [];
    const relay: Plugin = {
      name,
      setup: (tools): void => {
        given.push(tools);
        tools.onResolve({ filter: /.*/ }, (request: OnResolveArgs) => this.handlers.resolve?.(request));
        tools.onLoad({ filter: /.*/ }, (request: OnLoadArgs) => this.handlers.load?.(request));
      },
    };
    return { key, made: await this.esbuild.context({ ...options, plugins: [relay] }), tools: given[0] };
  }
}

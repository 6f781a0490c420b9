import type { Remote } from "comlink";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { FileMap } from "../../base/paths.ts";
import { CompilerTimeout } from "../../compile/compile-error.ts";
import { mayLackChecks } from "../../compile/early-uses/unchecked.ts";
import type { Platform } from "../platform.ts";
import type { Game, Prepared } from "../protocol.ts";
import type { CartSource } from "../types.ts";
import { Watchdog } from "../watchdog.ts";
import { WorkerLink } from "../worker-link.ts";
import type { CompilerService } from "./main.ts";

/** The page's side of the compiler's worker, which is not fetched until something needs compiling. */
export class Compiler {
  private link: WorkerLink<CompilerService> | undefined;
  private ready: Promise<unknown> | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly expectsEdits = false,
  ) {}

  build(source: CartSource, name: string): Promise<Prepared> {
    const building = this.call<Prepared>((service) => service.build(source, name, this.expectsEdits));
    return building.catch((error: unknown) => ({ failure: { message: messageOf(error) } }));
  }

  /** Adds the checks for early uses to a game that was packed without them. They only warn, so it runs even if this fails. */
  async withChecks(game: Game): Promise<Game> {
    if (!mayLackChecks(game.program)) return game;
    const program = await this.call((service) => service.addChecks(game), false).catch(() => game.program);
    return { ...game, program };
  }

  /** The edition that the first release gave a game that came as source, whose code may now compile differently. */
  async firstEdition(game: Game): Promise<string | undefined> {
    return game.isFromSource ? this.call((service) => service.firstEdition(game)).catch(() => undefined) : undefined;
  }

  async pack(files: FileMap, name: string): Promise<Uint8Array> {
    const prepared = await this.build(files, name);
    if ("failure" in prepared) throw new ConsoleError(prepared.failure.message);
    return this.call((service) => service.pack(prepared.game));
  }

  dispose(): void {
    this.link?.end();
  }

  private async connect(needsEsbuild: boolean): Promise<WorkerLink<CompilerService>> {
    if (!this.link || this.link.isEnded) {
      this.link = new WorkerLink<CompilerService>(this.platform.startCompiler());
      this.ready = undefined;
    }
    const { link } = this;
    if (!needsEsbuild) return link;
    this.ready ??= link.call((service) => service.initialise());
    this.ready.catch(() => link.end());
    await this.ready;
    return link;
  }

  private async call<T>(request: (service: Remote<CompilerService>) => Promise<T>, needsEsbuild = true): Promise<T> {
    const link = await this.connect(needsEsbuild);
    const watchdog = new Watchdog(() => link.end(new CompilerTimeout(LIMITS.compileMs)));
    watchdog.arm(LIMITS.compileMs);
    try {
      const result = await link.call(request);
      if (result === undefined) throw new ConsoleError("The compiler was stopped");
      return result;
    } catch (error) {
      // esbuild cannot be trusted after a failure of its own, such as a stack overflow.
      link.end();
      throw error;
    } finally {
      watchdog.disarm();
    }
  }
}

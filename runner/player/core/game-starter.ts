import { messageOf } from "../../base/errors.ts";
import type { SaveData } from "../../console/devices/storage/saves.ts";
import type { OptionSettings, StartConditions } from "../../formats/replay/replay-input.ts";
import type { Game, RunRequest, SharedGame } from "../protocol.ts";
import { OptionStore } from "../storage/option-store.ts";
import type { SaveStore } from "../storage/save-store.ts";
import type { LoadOptions } from "../types.ts";
import { EarlierRuns, inputToRunAgain, type StartInput } from "./earlier-runs.ts";
import type { CoreSignals } from "./events.ts";
import type { RunMonitor } from "./run-monitor.ts";

const LEAST_STACK_SHARE = 0.25;
const LESS_STACK =
  "This browser has too little stack for the cart's deepest calls, so the game may differ from elsewhere";

export interface StarterParts {
  readonly monitor: RunMonitor;
  readonly events: CoreSignals;
  readonly saves: SaveStore;
  readonly liveEditing: boolean;
  /** Ends the console's run, and its sound. */
  stop(): Promise<void>;
  /** Undefined if the worker was lost. */
  start(request: RunRequest): Promise<boolean | undefined>;
  firstEdition(game: Game): Promise<string | undefined>;
}

/** Starts the loaded game with its saves and options, and starts it again when the browser has failed it. */
export class GameStarter {
  /** The last cart that opened and compiled. */
  game: Game | undefined;
  loadOptions: LoadOptions = {};
  readonly earlierRuns: EarlierRuns;
  private readonly optionStore: OptionStore;
  private stackShare = 1;

  constructor(private readonly parts: StarterParts) {
    this.earlierRuns = new EarlierRuns(parts.monitor);
    this.optionStore = new OptionStore((text) => parts.events.notice.emit(text));
  }

  /** What the cart's options are set to when it starts. */
  get settings(): OptionSettings {
    return this.game ? this.optionStore.read(this.game.cart, this.loadOptions) : { options: new Map() };
  }

  set settings(settings: OptionSettings) {
    if (this.game) this.optionStore.write(this.game.cart, this.loadOptions, settings);
    this.loadOptions = { ...this.loadOptions, options: undefined, files: undefined };
  }

  /** Forgets the game, as another is being loaded. */
  reset(options: LoadOptions): void {
    if (options.undoable) this.earlierRuns.addCurrent();
    else this.earlierRuns.clear();
    this.game = undefined;
    this.loadOptions = options;
    this.stackShare = 1;
  }

  async stop(): Promise<void> {
    this.parts.monitor.beginLoading();
    await this.parts.stop();
  }

  async start(game: Game, how: StartInput = {}): Promise<boolean> {
    const { monitor, events } = this.parts;
    this.game = game;
    this.earlierRuns.beganAsReplay = how.replay !== undefined;
    await this.stop();
    if (game !== this.game) return false;
    monitor.nameCart(game.cart.manifest.title);
    events.starting.emit(undefined);
    const saves = how.replay?.start.saves ?? (await this.openSaves(game));
    if (!saves || game !== this.game) return false;
    const start = (how.replay ?? how.catchUp?.input)?.start ?? this.startConditions(saves);
    try {
      return (await this.parts.start({ ...game, ...how, start, stackShare: this.stackShare })) ?? false;
    } catch (error) {
      monitor.fail({ message: messageOf(error) });
      return false;
    }
  }

  /** The cart as a restart would start it, for a match. */
  async gameToShare(): Promise<SharedGame | undefined> {
    const { game, loadOptions } = this;
    const saves = game && (await this.openSaves(game));
    if (!saves) return undefined;
    const isStillOpen = (): boolean =>
      this.game?.cart.manifest.id === game.cart.manifest.id && this.loadOptions.home === loadOptions.home;
    return {
      setup: { cart: game.cart, program: game.program, start: this.startConditions(saves) },
      writeSaves: (entries, changed) => isStillOpen() && this.parts.saves.write(entries, changed),
    };
  }

  /** Starts the cart on a new canvas, and runs its input again: that also brings back what it drew only once. */
  async startAnew(): Promise<void> {
    const [run, { status }] = [this.earlierRuns.current(), this.parts.monitor];
    if (!this.game || status === "loading") return;
    await this.start(this.game, inputToRunAgain(run && { ...run, paused: status === "paused" }));
  }

  /** With a limit that comes before the browser's, an overflow is an error that the cart can catch, and that names its line. */
  async goOnWithLessStack(): Promise<void> {
    if (this.stackShare <= LEAST_STACK_SHARE || this.parts.monitor.status !== "faulted") return;
    this.stackShare /= 2;
    await this.startAnew();
    this.parts.events.notice.emit(LESS_STACK);
  }

  private openSaves(game: Game): Promise<SaveData | undefined> {
    const { saves, monitor, liveEditing } = this.parts;
    const { id, title } = game.cart.manifest;
    const firstEdition = (): Promise<string | undefined> => this.parts.firstEdition(game);
    const claim = {
      id,
      title,
      edition: game.edition,
      firstEdition,
      home: this.loadOptions.home,
      ownsHome: liveEditing,
    };
    return saves.open(claim, (ownerTitle) => monitor.askForSaves(ownerTitle));
  }

  private startConditions(saves: SaveData): StartConditions {
    const { seed = crypto.getRandomValues(new Uint32Array(1))[0] } = this.loadOptions;
    return { ...this.settings, seed, date: Date.now(), saves };
  }
}

import { OPTION_CALLS, type OptionValue } from "../../../../sdk/protocol/tables/option-calls.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import { quoted } from "../../../base/text.ts";
import { isRecord, type StartConditions } from "../../../formats/replay/replay-input.ts";
import { type DeclaredOption, describeOptionValues, parseOptionValue } from "../../../formats/storage/option-values.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { wrongOption } from "../../cart-options.ts";
import type { Clock } from "../../clock.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";
import { readDeclaration } from "./option-declarations.ts";

const MAX_OPTIONS = 512;

export interface Declarations {
  /** A new list after each change. */
  readonly options: readonly DeclaredOption[];
  /** Of a video of the cart, in seconds. */
  readonly duration?: number;
}

/** The options that a cart declares, and the values that the start conditions give them. */
export class Settings implements Device {
  state: Declarations = { options: [] };

  readonly services: readonly Service[] = [
    serve(OPTION_CALLS, {
      declareOptions: ({ declarations }) => this.declare(declarations),
      readOptionFile: ({ name }) => this.start.files?.get(name) ?? new Uint8Array(),
      declareDuration: ({ seconds }) => {
        this.requireStartUp();
        if (seconds <= 0) throw wrongOption("seconds", "more than 0", seconds);
        this.state = { ...this.state, duration: seconds };
      },
    }),
  ];

  constructor(
    private readonly start: StartConditions,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  capture(): Memento {
    return captureState(this);
  }

  private requireStartUp(): void {
    if (this.clock.frame > 0) throw new MisuseError("call this during start-up, before smMainLoop");
  }

  private declare(declarations: unknown): Record<string, OptionValue> {
    this.requireStartUp();
    if (!isRecord(declarations)) throw wrongOption("its argument", "an object of declarations by key", declarations);
    const earlier = this.state.options;
    const entries = Object.entries(declarations);
    if (earlier.length + entries.length > MAX_OPTIONS) throw new MisuseError(`a cart has ${MAX_OPTIONS} at most`);
    const again = earlier.find(({ key }) => Object.hasOwn(declarations, key));
    if (again) throw new MisuseError(`${again.key} has been declared already`);
    const added = entries.map(([key, given]) => readDeclaration(key, given));
    this.state = { ...this.state, options: [...earlier, ...added] };
    return Object.fromEntries(added.map((option) => [option.key, this.settingOf(option)]));
  }

  /** Hosts check what users type, but a remembered or recorded value may be for another version of the cart. */
  private settingOf(option: DeclaredOption): OptionValue {
    const text = this.start.options.get(option.key);
    if (text === undefined || (option.type === "file" && !this.start.files?.has(option.key))) return option.default;
    const value = parseOptionValue(option, text);
    if (value !== undefined) return value;
    this.log.warn(
      `The option ${option.key} must be ${describeOptionValues(option)}, not ${quoted(text)}. It keeps its default`,
    );
    return option.default;
  }
}

import { TRACE_CALLS } from "../../../../sdk/protocol/language.ts";
import { cutText } from "../../../base/cut-text.ts";
import { captureState, type Memento } from "../../../base/memento.ts";
import { type Service, serve } from "../../calls.ts";
import { placeOf } from "../../fault.ts";
import type { StackMapper } from "../../stack-trace.ts";
import type { Device } from "../device.ts";
import type { Log } from "./log.ts";

const MAX_EXPLANATION = 2000;

/** Logs the messages that name places in the author's files. */
export class Traces implements Device {
  /** The latest warning of this frame about a variable that was used before it was set. */
  state: { readonly earlyUse?: string } = {};

  readonly services: readonly Service[] = [
    serve(TRACE_CALLS, {
      warnOfEarlyUse: ({ text, stack }) => {
        const [frame] = this.stacks.framesOf(stack);
        this.log.warn(frame ? `${placeOf(frame)}: ${text}` : text);
        this.state = { earlyUse: cutText(text, MAX_EXPLANATION) };
      },
      printTrace: ({ text, stack }) => {
        const frames = this.stacks.framesOf(stack).map((frame) => `\n    at ${frame.name} (${placeOf(frame)})`);
        this.log.print("err", text + frames.join(""));
      },
    }),
  ];

  constructor(
    private readonly stacks: Pick<StackMapper, "framesOf">,
    private readonly log: Pick<Log, "warn" | "print">,
  ) {}

  /** A fault's message, with its likely cause: a class or an object that is read too early ends in a TypeError. */
  explain(message: string): string {
    const { earlyUse } = this.state;
    return earlyUse && message.startsWith("TypeError") ? `${message}. Before that: ${earlyUse}` : message;
  }

  beginFrame(): void {
    if (this.state.earlyUse) this.state = {};
  }

  capture(): Memento {
    return captureState(this);
  }
}

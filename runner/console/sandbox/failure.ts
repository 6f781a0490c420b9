import { messageOf } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { FatalError, type FaultKind } from "../fault.ts";

export interface Failure {
  readonly kind: FaultKind;
  readonly message: string;
  /** As QuickJS wrote it. */
  readonly stack: string;
  /** False when only the host's request failed, and the cart can go on. */
  readonly fatal: boolean;
}

type Report = Omit<Failure, "kind">;

const MAX_MESSAGE = 4000;
const JOBS_AFTER_STOP = 1000;
const ABOUT_RECURSION =
  "Is there an endless recursion? Rewrite one that must go deeper, such as a flood fill, as a loop over an array of pending work";
/** Safari's workers have too little stack for the sandbox's own limit. */
const HOST_STACK_OVERFLOW = `Stack overflow: calls or data are nested deeper than this browser or Node allows. Safari allows the least. ${ABOUT_RECURSION}`;

function overflowMessage(stackShare: number): string {
  const depths = `about ${700 * stackShare} deep, or ${280 * stackShare} through forEach and the like`;
  return `Stack overflow: calls or data are nested over ${depths}. ${ABOUT_RECURSION}`;
}

/** The same message for the interrupt, Node's guard and the page's watchdog. */
export function timeoutMessage(limitMs: number): string {
  return `The cart ran for over ${limitMs / 1000} s without finishing a frame. Is there an endless loop?`;
}

/**
 * Remembers why a call into the sandbox must end. It is kept on the host because a cart can catch errors, and async
 * functions turn even an interrupt into a rejection.
 */
export class FailureLatch {
  wrecked = false;
  /** Time in this visit that was the console's own, and is added to the limit. */
  allowance: { readonly excusedMs: number } | undefined;
  private limitMs = 0;
  private deadline = Number.POSITIVE_INFINITY;
  private cause: FatalError | undefined;
  private report: Report | undefined;
  private jobsLeft = 0;

  constructor(
    private readonly memoryMib: number,
    private readonly stackShare = 1,
  ) {}

  get tripped(): boolean {
    return this.cause !== undefined || this.report?.fatal === true;
  }

  arm(limitMs: number): void {
    this.limitMs = limitMs;
    this.deadline = performance.now() + limitMs;
    this.cause = this.report = undefined;
    this.jobsLeft = JOBS_AFTER_STOP;
  }

  /** Runs code that is not the cart's under a limit of its own. Neither its time nor its failure counts as the cart's. */
  apart<T>(limitMs: number, work: () => T): { result: T; failure: Failure | undefined } {
    const { limitMs: ownLimitMs, cause, report, jobsLeft } = this;
    const leftMs = this.deadline - performance.now();
    this.arm(limitMs);
    try {
      return { result: work(), failure: this.failure() };
    } finally {
      Object.assign(this, { limitMs: ownLimitMs, cause, report, jobsLeft, deadline: performance.now() + leftMs });
    }
  }

  shouldStop(): boolean {
    const deadline = this.deadline + (this.allowance?.excusedMs ?? 0);
    if (!this.tripped && performance.now() > deadline) this.stop(this.timeout());
    return this.tripped;
  }

  mayRunJob(): boolean {
    return !this.shouldStop() || (!this.report && this.jobsLeft-- > 0);
  }

  stop(cause: FatalError): void {
    if (!this.tripped) this.cause = cause;
  }

  heapFull(): void {
    const advice =
      this.memoryMib < LIMITS.maxMemoryMib ? `, or raise "memory" in cart.json (up to ${LIMITS.maxMemoryMib})` : "";
    this.stop(
      new FatalError("memory", `Out of memory: the cart has used all of its ${this.memoryMib} MiB. Keep less${advice}`),
    );
  }

  /** The SDK caught something that the cart threw. */
  thrown(report: Report): void {
    if (!this.report?.fatal) this.report = report;
  }

  /** Something was thrown through the wasm code, which leaves its stack and its locks in no state to go on. */
  wreck(error: unknown): void {
    this.wrecked = true;
    if (error instanceof FatalError) this.stop(error.kind === "timeout" ? this.timeout() : error);
    else if (/call stack|too much recursion/i.test(messageOf(error)))
      this.stop(new FatalError("stack", HOST_STACK_OVERFLOW));
    else this.stop(new FatalError("error", `The console could not go on running the cart: ${messageOf(error)}`));
  }

  failure(): Failure | undefined {
    const { cause, report } = this;
    if (cause) return { kind: cause.kind, message: cause.message, stack: report?.stack ?? "", fatal: true };
    if (!report) return undefined;
    if (/^\w+Error: stack overflow/.test(report.message))
      return { ...report, kind: "stack", message: overflowMessage(this.stackShare) };
    return { ...report, kind: "error", message: report.message.slice(0, MAX_MESSAGE) };
  }

  private timeout(): FatalError {
    return new FatalError("timeout", timeoutMessage(this.limitMs));
  }
}

import { type Remote, wrap } from "comlink";
import { ConsoleError, messageOf } from "../base/errors.ts";

/** Calls into a worker that may be ended at any moment. */
export class WorkerLink<Api> {
  isEnded = false;
  private failure: Error | undefined;
  private readonly remote: Remote<Api>;
  private readonly waiting = new Set<PromiseSettlers>();

  constructor(private readonly worker: Worker) {
    this.remote = wrap<Api>(worker);
    // An error that a running worker throws has a message; failing to load its script has none.
    worker.addEventListener("error", (event) => {
      if (!event.message) this.end(new ConsoleError("A part of the player could not be loaded. Check the connection"));
    });
  }

  /** Gives undefined if the worker is ended first. What the worker throws becomes a ConsoleError. */
  call<T>(request: (remote: Remote<Api>) => Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      if (this.isEnded) return this.failure ? reject(this.failure) : resolve(undefined);
      const settlers: PromiseSettlers = { resolve, reject };
      this.waiting.add(settlers);
      request(this.remote)
        .then(resolve, (error: unknown) => reject(new ConsoleError(messageOf(error))))
        .finally(() => this.waiting.delete(settlers));
    });
  }

  /** With an error, calls fail with it from now on. */
  end(error?: Error): void {
    this.isEnded = true;
    this.failure ??= error;
    this.worker.terminate();
    for (const { resolve, reject } of this.waiting) {
      if (error) reject(error);
      else resolve(undefined);
    }
  }
}

interface PromiseSettlers {
  resolve(value: undefined): void;
  reject(error: Error): void;
}

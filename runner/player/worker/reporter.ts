import { MIB } from "../../base/limits.ts";
import type { Report } from "../protocol.ts";
import type { PlayerStats } from "../types.ts";
import type { Run } from "./run.ts";

const STATS_INTERVAL_MS = 250;

/** Describes a run to the page. */
export class Reporter {
  private frames = 0;
  private workMs = 0;
  private frameMs = 0;
  private statsAt = Number.NEGATIVE_INFINITY;
  private outputState: object | undefined;
  private declarations: object | undefined;

  countWork(frames: number, workMs: number): void {
    this.frames += frames;
    this.workMs += workMs;
  }

  report(run: Run, status: Report["status"]): Report {
    const { machine, timeline, isReplaying: replaying } = run;
    const { clock, window, outputs, declarations } = machine;
    const { frame, earliestFrame: first, length: last } = timeline;
    const statsAreDue = status !== "running" || performance.now() > this.statsAt + STATS_INTERVAL_MS;
    const hasNewOutputs = outputs.state !== this.outputState;
    this.outputState = outputs.state;
    const hasNewOptions = declarations !== this.declarations;
    this.declarations = declarations;
    return {
      status,
      position: { frame, first, last, timeMs: clock.timeMs, replaying },
      window,
      canvasId: run.canvas.id,
      fault: machine.fault,
      stats: statsAreDue ? this.takeStats(run) : undefined,
      outputs: hasNewOutputs ? outputs.paths() : undefined,
      options: hasNewOptions ? declarations.options : undefined,
    };
  }

  private takeStats({ machine, display }: Run): PlayerStats {
    if (this.frames > 0) this.frameMs = this.workMs / this.frames;
    this.frames = this.workMs = 0;
    this.statsAt = performance.now();
    return {
      frame: machine.frame,
      frameMs: this.frameMs,
      drawCalls: machine.drawStats.drawCalls,
      memoryBytes: machine.sandboxBytes,
      memoryLimitBytes: machine.options.cart.manifest.memory * MIB,
      backend: display.name,
    };
  }
}

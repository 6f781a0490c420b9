import type { Controls, Part } from "./song.ts";
import { orderOf, Steps } from "./steps.ts";
import type { Timing } from "./timing.ts";

const Controller = {
  dataEntry: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  pedal: 64,
  otherParameterLow: 98,
  otherParameterHigh: 99,
  parameterLow: 100,
  parameterHigh: 101,
  allSoundOff: 120,
  reset: 121,
  allNotesOff: 123,
} as const;
const NO_PARAMETER = 127;

/** Gathers one channel's events, track by track, in ticks. */
export class PartBuilder {
  readonly controls: Controls = {
    program: new Steps(0),
    volume: new Steps(100),
    expression: new Steps(127),
    pan: new Steps(64),
    pedal: new Steps(0),
    bend: new Steps(0),
    bendRange: new Steps(2),
  };
  readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly keys: number[] = [];
  private readonly velocities: number[] = [];
  /** By key, the notes that have not been let go, oldest first. */
  private held: (number[] | undefined)[] = [];
  /** The two halves of the number of the parameter that data entry sets. 0 is the bend range. */
  private parameter = [NO_PARAMETER, NO_PARAMETER];

  press(tick: number, key: number, velocity: number): void {
    this.held[key] ??= [];
    this.held[key].push(this.starts.length);
    this.starts.push(tick);
    this.ends.push(tick);
    this.keys.push(key);
    this.velocities.push(velocity);
  }

  release(tick: number, key: number): void {
    const note = this.held[key]?.shift();
    if (note !== undefined) this.ends[note] = tick;
  }

  releaseAll(tick: number): void {
    for (const notes of this.held) for (const note of notes ?? []) this.ends[note] = tick;
    this.held = [];
  }

  control(tick: number, controller: number, value: number): void {
    const { controls } = this;
    if (controller === Controller.volume) controls.volume.add(tick, value);
    else if (controller === Controller.pan) controls.pan.add(tick, value);
    else if (controller === Controller.expression) controls.expression.add(tick, value);
    else if (controller === Controller.pedal) controls.pedal.add(tick, value);
    else if (controller === Controller.parameterHigh) this.parameter[0] = value;
    else if (controller === Controller.parameterLow) this.parameter[1] = value;
    else if (controller === Controller.otherParameterLow || controller === Controller.otherParameterHigh) {
      this.parameter = [NO_PARAMETER, NO_PARAMETER];
    } else if (controller === Controller.dataEntry && this.parameter.every((half) => half === 0)) {
      controls.bendRange.add(tick, value);
    } else if (controller === Controller.allSoundOff || controller === Controller.allNotesOff) this.releaseAll(tick);
    else if (controller === Controller.reset) {
      controls.expression.add(tick, 127);
      controls.pedal.add(tick, 0);
      controls.bend.add(tick, 0);
    }
  }

  build(channel: number, timing: Timing): Part {
    for (const steps of Object.values(this.controls)) steps.settle((tick: number) => timing.secondsOf(tick));
    const order = orderOf(this.starts);
    const count = order.length;
    const [starts, ends] = [new Float64Array(count), new Float64Array(count)];
    const [keys, velocities] = [new Uint8Array(count), new Uint8Array(count)];
    for (let note = 0; note < count; note++) {
      const from = order[note] | 0;
      starts[note] = timing.secondsOf(this.starts[from]);
      ends[note] = timing.secondsOf(this.ends[from]);
      keys[note] = this.keys[from];
      velocities[note] = this.velocities[from];
    }
    return { channel, starts, ends, keys, velocities, controls: this.controls };
  }
}

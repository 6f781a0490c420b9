import { type InputEvent, PAD_AXIS_COUNT } from "../../../sdk/protocol/input.ts";

type Send = (event: InputEvent) => void;

/** Lets several sources act as one pad, as a real pad and the on-screen controls do. A button is down while any holds it. */
export class SharedPads {
  /** For each source, the buttons that it holds on each pad that it has connected. */
  private readonly sources: Map<number, Set<number>>[] = [];

  constructor(private readonly send: Send) {}

  /** Gives a new source the function that it sends with. */
  addSource(): Send {
    const pads = new Map<number, Set<number>>();
    this.sources.push(pads);
    return (event) => {
      if (!("pad" in event)) return this.send(event);
      const { pad } = event;
      const held = pads.get(pad) ?? new Set();
      const others = this.sources.flatMap((source) => (source !== pads && source.get(pad)) || []);
      const setButton = (button: number, down: boolean): void => {
        if (down) held.add(button);
        else held.delete(button);
        if (!others.some((other) => other.has(button))) this.send({ type: "padButton", pad, button, down });
      };
      pads.set(pad, held);
      if (event.type === "padButton") return setButton(event.button, event.down);
      if (event.type === "padAxis" || event.connected) return this.send(event);
      pads.delete(pad);
      if (others.length === 0) return this.send(event);
      for (const button of [...held]) setButton(button, false);
      // Only a real pad has sticks, and only a real pad is unplugged.
      for (let axis = 0; axis < PAD_AXIS_COUNT; axis++) this.send({ type: "padAxis", pad, axis, value: 0 });
    };
  }
}

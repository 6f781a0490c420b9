import * as Pad from "../../../sdk/protocol/pad.ts";
import type { TouchControl, TouchControls } from "../../formats/cart/player-settings.ts";
import { el, fill } from "../../web/dom.ts";
import type { InputSink, ScreenSize } from "../types.ts";
import { icon } from "./icons.ts";
import type { Screen } from "./screen.ts";
import { marginsFor } from "./touch-layout.ts";

/** The part of the direction pad's radius that presses nothing. */
const CENTRE = 0.2;
/** The sine of 22.5 degrees, which makes the eight directions equally wide. */
const SECTOR = 0.383;

type ButtonName = Exclude<TouchControl, "directions">;

const BUTTONS: Readonly<Record<ButtonName, readonly [usualLabel: string, button: number]>> = {
  a: ["A", Pad.SMPAD_A],
  b: ["B", Pad.SMPAD_B],
  x: ["X", Pad.SMPAD_X],
  y: ["Y", Pad.SMPAD_Y],
  lb: ["L", Pad.SMPAD_LB],
  rb: ["R", Pad.SMPAD_RB],
  lt: ["LT", Pad.SMPAD_LT],
  rt: ["RT", Pad.SMPAD_RT],
  select: ["Select", Pad.SMPAD_SELECT],
  start: ["Start", Pad.SMPAD_START],
};
const USUAL: TouchControls = {
  directions: true,
  a: true,
  b: true,
  x: true,
  y: true,
  lb: true,
  select: true,
  start: true,
};

function directionsAt({ clientX, clientY }: PointerEvent, box: DOMRect): number[] {
  const x = ((clientX - box.left) / box.width) * 2 - 1;
  const y = ((clientY - box.top) / box.height) * 2 - 1;
  const distance = Math.hypot(x, y);
  if (distance < CENTRE) return [];
  return [
    ...(Math.abs(x) > SECTOR * distance ? [x < 0 ? Pad.SMPAD_LEFT : Pad.SMPAD_RIGHT] : []),
    ...(Math.abs(y) > SECTOR * distance ? [y < 0 ? Pad.SMPAD_UP : Pad.SMPAD_DOWN] : []),
  ];
}

/** Holds the buttons that `buttonsAt` names for as long as a finger is down on the control, and its sink lasts. */
function bindControl(control: HTMLElement, sink: InputSink, buttonsAt: (event: PointerEvent) => number[]): HTMLElement {
  const byFinger = new Map<number, readonly number[]>();

  function hold(finger: number, buttons: readonly number[]): void {
    const before = [...byFinger.values()].flat();
    if (buttons.length > 0) byFinger.set(finger, buttons);
    else byFinger.delete(finger);
    const after = [...byFinger.values()].flat();
    for (const button of new Set([...before, ...after])) {
      const down = after.includes(button);
      if (down !== before.includes(button)) sink.send({ type: "padButton", pad: 0, button, down });
    }
    control.classList.toggle("held", after.length > 0);
  }

  control.addEventListener("pointerdown", (event) => {
    control.setPointerCapture(event.pointerId);
    hold(event.pointerId, buttonsAt(event));
  });
  control.addEventListener("pointermove", (event) => {
    if (control.hasPointerCapture(event.pointerId)) hold(event.pointerId, buttonsAt(event));
  });
  control.addEventListener("lostpointercapture", ({ pointerId }) => hold(pointerId, []));
  sink.signal.addEventListener("abort", () => {
    for (const finger of [...byFinger.keys()]) hold(finger, []);
  });
  control.addEventListener("contextmenu", (event) => event.preventDefault());
  return control;
}

function directionPad(sink: InputSink): HTMLElement {
  const cross = el("div", { className: "cross", role: "img", ariaLabel: "Direction pad" }, icon("directions"));
  return bindControl(cross, sink, (event) => directionsAt(event, cross.getBoundingClientRect()));
}

/** Those of the named buttons that the cart has chosen, if any. */
function buttonGroup(kind: string, names: ButtonName[], chosen: TouchControls, sink: InputSink): HTMLElement | false {
  const buttons = names.flatMap((name) => {
    const [stated, [usualLabel, button]] = [chosen[name], BUTTONS[name]];
    if (stated === undefined) return [];
    const label = stated === true ? usualLabel : stated;
    const control = el("div", { className: `pad-button pad-${name}`, role: "button" }, label);
    control.style.setProperty("--letters", `${Math.max(...label.split(" ").map((word) => [...word].length), 1)}`);
    return bindControl(control, sink, () => [button]);
  });
  return buttons.length > 0 && el("div", { className: `${kind} of-${buttons.length}` }, ...buttons);
}

function sizeOf({ offsetWidth: width, offsetHeight: height }: HTMLElement): ScreenSize {
  return { width, height };
}

/** On-screen controls that act as the first gamepad, and the room that the picture leaves them. */
export class TouchPad {
  private readonly left = el("div", { className: "thumb" });
  private readonly right = el("div", { className: "thumb" });
  readonly element: HTMLElement = el("div", { className: "touch-pad", hidden: true }, this.left, this.right);
  private chosen: TouchControls = {};
  private binding = new AbortController();

  constructor(
    private readonly sink: InputSink,
    private readonly stage: HTMLElement,
    private readonly screen: Pick<Screen, "room" | "size">,
    private isWanted: boolean,
  ) {
    const observer = new ResizeObserver(() => this.makeRoom());
    observer.observe(stage);
    sink.signal.addEventListener("abort", () => observer.disconnect());
  }

  /** False for a cart that has asked for none. */
  get hasControls(): boolean {
    return Object.keys(this.chosen).length > 0;
  }

  toggle(): void {
    this.isWanted = !this.isWanted;
    this.makeRoom();
  }

  choose(chosen: TouchControls = USUAL): void {
    // A finger that is down through a restart goes on holding its button.
    if (JSON.stringify(chosen) === JSON.stringify(this.chosen)) return;
    this.chosen = chosen;
    this.binding.abort();
    this.binding = new AbortController();
    const sink = { send: this.sink.send, signal: this.binding.signal };
    const group = (kind: string, ...names: ButtonName[]): HTMLElement | false => buttonGroup(kind, names, chosen, sink);
    fill(this.left, chosen.directions !== undefined && directionPad(sink), group("pills", "select"));
    // The left thumb is busy with the directions, so all the shoulders are the right one's.
    const shoulders = group("pills", "lt", "rt", "lb", "rb");
    fill(this.right, shoulders, group("face", "a", "b", "x", "y"), group("pills", "start"));
    this.makeRoom();
  }

  /** Call this when the cart's screen changes size. */
  makeRoom(): void {
    const { element, stage, screen } = this;
    element.hidden = !this.isWanted || !this.hasControls;
    const [left, right, bottom] = marginsFor(sizeOf(stage), screen.size, sizeOf(this.left), sizeOf(this.right));
    screen.room.style.margin = `0 ${right}px ${bottom}px ${left}px`;
  }
}

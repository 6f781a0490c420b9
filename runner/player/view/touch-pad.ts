import * as Pad from "../../../sdk/protocol/pad.ts";
import { el } from "../../web/dom.ts";
import type { InputSink } from "../types.ts";
import { icon } from "./icons.ts";

/** The part of the direction pad's radius that presses nothing. */
const CENTRE = 0.2;
/** The sine of 22.5 degrees, which makes the eight directions equally wide. */
const SECTOR = 0.383;

const BUTTONS: readonly [name: string, label: string, button: number][] = [
  ["a", "A", Pad.SMPAD_A],
  ["b", "B", Pad.SMPAD_B],
  ["x", "X", Pad.SMPAD_X],
  ["y", "Y", Pad.SMPAD_Y],
  ["l", "L", Pad.SMPAD_LB],
  ["select", "Select", Pad.SMPAD_SELECT],
  ["start", "Start", Pad.SMPAD_START],
];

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

/** Holds the buttons that `buttonsAt` names for as long as a finger is down on the control. */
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
  control.addEventListener("contextmenu", (event) => event.preventDefault());
  return control;
}

/** On-screen controls that act as the first gamepad. */
export function createTouchPad(sink: InputSink): HTMLElement {
  const cross = el("div", { className: "cross", role: "img", ariaLabel: "Direction pad" }, icon("directions"));
  const buttons = BUTTONS.map(([name, label, button]) =>
    bindControl(el("div", { className: `pad-button pad-${name}`, role: "button" }, label), sink, () => [button]),
  );
  bindControl(cross, sink, (event) => directionsAt(event, cross.getBoundingClientRect()));
  return el("div", { className: "touch-pad" }, cross, ...buttons);
}

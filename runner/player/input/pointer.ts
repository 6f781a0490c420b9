import { SMK_LBUTTON, SMK_MBUTTON, SMK_RBUTTON } from "../../../sdk/protocol/keys.ts";
import type { InputSink, ScreenSize } from "../types.ts";
import { lockFlagsOf } from "./keyboard.ts";
import { WheelNotches } from "./wheel.ts";

/** Each is also its bit in `PointerEvent.buttons`. */
const BUTTONS: readonly number[] = [SMK_LBUTTON, SMK_RBUTTON, SMK_MBUTTON];

/** The mouse, or the first finger, over the element that shows the cart's screen. */
export class Pointer {
  private size: ScreenSize = { width: 1, height: 1 };
  private wantsGrab = false;
  private buttons = 0;
  /** A button is down while the mouse, a pen or the finger holds it. */
  private readonly buttonsByPointer = new Map<number, number>();
  private readonly wheel = new WheelNotches();
  /** `isPrimary` would not do: a thumb on the on-screen controls takes that. */
  private finger: number | undefined;
  private lastTouch = { x: 0, y: 0 };

  constructor(
    private readonly element: HTMLElement,
    private readonly sink: InputSink,
  ) {
    const { signal } = sink;
    element.addEventListener("pointerdown", (event) => this.onDown(event), { signal });
    for (const type of ["pointermove", "pointerup", "pointercancel"] as const) {
      element.addEventListener(type, (event) => this.onChange(event), { signal });
    }
    element.addEventListener("pointerenter", (event) => this.onHover(event, true), { signal });
    element.addEventListener("pointerleave", (event) => this.onHover(event, false), { signal });
    element.addEventListener("wheel", (event) => this.onWheel(event), { signal, passive: false });
    element.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
  }

  setScreen(size: ScreenSize): void {
    this.size = size;
  }

  /** A browser grants the grab at a click only. */
  setGrab(wanted: boolean): void {
    this.wantsGrab = wanted;
    if (!wanted && this.isGrabbed) document.exitPointerLock();
  }

  private get isGrabbed(): boolean {
    const root = this.element.getRootNode();
    return root instanceof ShadowRoot && root.pointerLockElement === this.element;
  }

  private isTheMouse({ pointerType, pointerId }: PointerEvent): boolean {
    return pointerType !== "touch" || pointerId === this.finger;
  }

  private onDown(event: PointerEvent): void {
    if (!this.isTheMouse(event)) return;
    this.lastTouch = { x: event.clientX, y: event.clientY };
    this.onChange(event);
    if (this.isGrabbed) return;
    if (this.wantsGrab && event.pointerType === "mouse") this.requestGrab();
    else this.element.setPointerCapture(event.pointerId);
  }

  private async requestGrab(): Promise<void> {
    try {
      await this.element.requestPointerLock();
    } catch {
      // Refused just after Esc, or by a frame's sandbox. The next click asks again.
    }
  }

  private onChange(event: PointerEvent): void {
    if (!this.isTheMouse(event) && !this.buttonsByPointer.has(event.pointerId)) return;
    if (event.type === "pointerdown" || event.type === "pointermove") this.sendMovement(event);
    // A second button changes `buttons` on a move event, with no down or up of its own.
    if (event.buttons === 0) this.buttonsByPointer.delete(event.pointerId);
    else this.buttonsByPointer.set(event.pointerId, event.buttons);
    const buttons = [...this.buttonsByPointer.values()].reduce((all, some) => all | some, 0);
    for (const key of BUTTONS.filter((button) => (buttons ^ this.buttons) & button)) {
      this.sink.send({ type: "key", key, down: (buttons & key) !== 0, flags: lockFlagsOf(event) });
    }
    this.buttons = buttons;
  }

  private sendMovement({ clientX, clientY, movementX, movementY, pointerType }: PointerEvent): void {
    if (this.isGrabbed) this.moveBy(movementX, movementY);
    else if (this.wantsGrab && pointerType !== "mouse") {
      this.moveBy(clientX - this.lastTouch.x, clientY - this.lastTouch.y);
      this.lastTouch = { x: clientX, y: clientY };
    } else if (!this.wantsGrab) {
      const box = this.element.getBoundingClientRect();
      const x = Math.floor(((clientX - box.left) * this.size.width) / Math.max(box.width, 1));
      const y = Math.floor(((clientY - box.top) * this.size.height) / Math.max(box.height, 1));
      this.sink.send({ type: "move", x, y });
    }
  }

  private moveBy(x: number, y: number): void {
    if (x !== 0 || y !== 0) this.sink.send({ type: "moveBy", x, y });
  }

  private onHover(event: PointerEvent, over: boolean): void {
    // A finger enters before it comes down, and leaves after it lifts.
    if (over && event.pointerType === "touch" && (event.isPrimary || this.finger === undefined)) {
      this.finger = event.pointerId;
    }
    if (this.isTheMouse(event)) this.sink.send({ type: "hover", over });
    if (!over && event.pointerId === this.finger) this.finger = undefined;
  }

  private onWheel(event: WheelEvent): void {
    // The page keeps its zoom, and scrolls past a game that is not being played.
    if (event.ctrlKey || !this.element.closest(":focus")) return;
    event.preventDefault();
    const amount = this.wheel.count(event);
    if (amount !== 0) this.sink.send({ type: "wheel", amount });
  }
}

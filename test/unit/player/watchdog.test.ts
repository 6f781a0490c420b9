import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Watchdog } from "../../../runner/player/watchdog.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("it barks once, after the limit, unless the work ends or gets on", () => {
  const onHang = vi.fn();
  const watchdog = new Watchdog(onHang);
  for (let frame = 0; frame < 5; frame++) {
    watchdog.arm(2000);
    vi.advanceTimersByTime(1900);
  }
  watchdog.disarm();
  vi.advanceTimersByTime(60_000);
  expect(onHang).not.toHaveBeenCalled();
  watchdog.arm(2000);
  vi.advanceTimersByTime(60_000);
  expect(onHang).toHaveBeenCalledOnce();
});

/**
 * esbuild passes each message to its wasm through a timer with no delay, and browsers hold every timer in a chain back
 * by 4 ms. A build is a long chain of them, so in this worker such a timer goes through a channel instead.
 */
export function makeTimersPrompt(): void {
  const { port1, port2 } = new MessageChannel();
  const waiting: (() => void)[] = [];
  const setTimer = setTimeout;
  port1.onmessage = (): void => waiting.shift()?.();
  Object.assign(self, {
    setTimeout(run: () => void, ms?: number): unknown {
      if (ms !== undefined) return setTimer(run, ms);
      waiting.push(run);
      port2.postMessage(undefined);
      return 0;
    },
  });
}

import { joinBytes } from "../../base/bytes.ts";

/**
 * The build has esbuild pass its messages to its wasm through this. As published it sets a timer for each, and browsers
 * hold every timer in a chain back by 4 ms. Waking the wasm costs about as much for one message as for many.
 */
export function inBatches(pass: (message: unknown) => void): (message: unknown) => void {
  const { port1, port2 } = new MessageChannel();
  const waiting: unknown[] = [];
  port1.onmessage = (): void => {
    const messages = waiting.splice(0);
    if (messages.every((message) => message instanceof Uint8Array)) pass(joinBytes(messages));
    else for (const message of messages) pass(message);
  };
  return (message) => {
    if (waiting.push(message) === 1) port2.postMessage(undefined);
  };
}

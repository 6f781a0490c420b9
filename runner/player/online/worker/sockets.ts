import { socketAddressOf } from "../../../formats/cart/relay-address.ts";
import type { Network, Socket, SocketListener } from "../../../net/connection.ts";

function openSocket(address: string, listener: SocketListener): Socket {
  const socket = new WebSocket(address);
  socket.binaryType = "arraybuffer";
  socket.onopen = listener.onOpen;
  socket.onclose = socket.onerror = listener.onClose;
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>): void =>
    listener.onMessage(typeof data === "string" ? data : new Uint8Array(data));
  return { send: (data) => socket.send(typeof data === "string" ? data : data.slice()), close: () => socket.close() };
}

export function networkTo(relay: string): Network {
  return {
    now: () => performance.now(),
    open(listener): Socket {
      try {
        return openSocket(socketAddressOf(relay), listener);
      } catch {
        // Some browsers refuse at once what a page's security forbids.
        setTimeout(listener.onClose);
        return { send(): void {}, close(): void {} };
      }
    },
  };
}

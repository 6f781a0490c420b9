import { once } from "node:events";
import { connect, createServer } from "node:net";
import { WebSocket } from "ws";
import { socketAddressOf } from "../../runner/formats/cart/relay-address.ts";

/** A Connection's way to a real relay, from Node. */
export function nodeNetwork(relayUrl) {
  return {
    now: () => performance.now(),
    open(listener) {
      const socket = new WebSocket(socketAddressOf(relayUrl));
      socket
        .on("open", listener.onOpen)
        .on("close", listener.onClose)
        .on("error", () => {});
      socket.on("message", (data, isBinary) => listener.onMessage(isBinary ? data : String(data)));
      return { send: (data) => socket.send(data), close: () => socket.terminate() };
    },
  };
}

/** Stands in front of a server on loopback, and holds all data back by `delay` and up to `jitter` ms, each way. */
export async function startDelayProxy(targetUrl, { delay, jitter }) {
  const sockets = new Set();
  function forward(from, to) {
    const queue = [];
    const sendNext = () => {
      queue.shift().act();
      if (queue.length > 0) setTimeout(sendNext, queue[0].at - performance.now());
    };
    const later = (act) => {
      const wait = delay + Math.random() * jitter;
      if (queue.push({ act, at: performance.now() + wait }) === 1) setTimeout(sendNext, wait);
    };
    sockets.add(from.setNoDelay(true));
    from.on("data", (data) => later(() => to.write(data)));
    from.on("close", () => later(() => to.end()) || sockets.delete(from)).on("error", () => {});
  }
  const server = createServer((client) => {
    const target = connect(Number(new URL(targetUrl).port), "127.0.0.1");
    forward(client, target);
    forward(target, client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    /** Ends the connections that it has now. */
    cut,
    close() {
      server.close();
      cut();
    },
  };
}

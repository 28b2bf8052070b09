import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A relay to the database at `target` that drops connections as a firewall does: without a word to either end. */
export async function startFirewall(target) {
  const { hostname, port } = new URL(target);
  const links = new Set();
  let blocking = false;
  const relay = createServer({ allowHalfOpen: true }, (near) => {
    const far = connect({ port, host: hostname, allowHalfOpen: true });
    const link = { sockets: [near, far], dropped: blocking };
    links.add(link);
    for (const [from, to] of [link.sockets, link.sockets.toReversed()]) {
      from.setNoDelay().on("data", (bytes) => link.dropped || to.write(bytes));
      from.on("end", () => link.dropped || to.end());
      from.on("error", () => link.dropped || to.destroy());
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  return {
    url: Object.assign(new URL(target), { port: relay.address().port }).href,
    /** The connections that are open now. */
    drop() {
      for (const link of links) link.dropped = true;
    },
    /** New ones too. */
    block() {
      blocking = true;
      this.drop();
    },
    close() {
      for (const { sockets } of links) for (const socket of sockets) socket.destroy();
      relay.close();
    },
  };
}

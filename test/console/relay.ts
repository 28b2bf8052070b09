import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A link to the server at `url` that a test can cut and mend. */
export async function startRelay(url) {
  const { hostname, port } = new URL(url);
  const sockets = new Set();
  let cut = false;
  const relay = createServer((near) => {
    if (cut) return near.destroy();
    const far = connect(port, hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on("error", () => {}).on("close", () => to.destroy());
      from.pipe(to);
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${relay.address().port}`,
    cut() {
      cut = true;
      for (const socket of sockets) socket.destroy();
    },
    mend() {
      cut = false;
    },
    close() {
      this.cut();
      relay.close();
    },
  };
}

import { once } from "node:events";
import type { Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";

/** How long requests under way get to finish at a shutdown. */
const REQUEST_GRACE_MS = 5000;

/** Returns the server's URL. */
export async function listen(server: Server, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "The port is in use: choose another with --port." : message;
    throw new Error(`Cannot listen on ${host}, port ${port}. ${reason}`, { cause });
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** Takes no new connection, and lets the requests under way finish. */
export async function drain(server: Server): Promise<void> {
  // A kept-alive connection becomes idle only when its request has been answered.
  const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
  const closeAll = setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS);
  await once(server.close(), "close");
  clearInterval(closeIdle);
  clearTimeout(closeAll);
}

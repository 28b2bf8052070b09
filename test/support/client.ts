import { createClient } from "graphql-ws";
import WebSocket from "ws";

const keyHeader = (key) => (key ? { authorization: `Bearer ${key}` } : {});

function dataOf({ data, errors }) {
  if (errors) throw Object.assign(new Error(errors.map(({ message }) => message).join("\n")), { errors });
  return data;
}

/** HTTP and graphql-ws clients of the server at `url`. Each call takes `{ key }` last. */
export function createApiClient(url) {
  const sockets = new Set();
  const socketUrl = `${url.replace("http", "ws")}/graphql`;

  async function request(query, variables?, { key } = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...keyHeader(key) },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  }

  /** One graphql-ws connection, which never reconnects. */
  function connect({ key, ...options } = {}) {
    const connectionParams = keyHeader(key);
    const socket = createClient({
      url: socketUrl,
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      connectionParams,
      ...options,
    });
    sockets.add(socket);
    return socket;
  }

  /** Like `request`, over a socket: the first result, or the errors that refused the operation. */
  async function requestOverSocket(query, variables?, options?) {
    try {
      for await (const result of connect(options).iterate({ query, variables })) return result;
    } catch (errors) {
      if (Array.isArray(errors)) return { errors };
      throw errors;
    }
  }

  /** The data of each event. It subscribes at once, and throws on errors. */
  function subscribe(query, variables?, options?) {
    const results = connect(options).iterate({ query, variables });
    return {
      async next() {
        const { done, value } = await results.next().catch((error) => {
          throw Array.isArray(error) ? dataOf({ errors: error }) : error;
        });
        return done ? { done, value: undefined } : { done, value: dataOf(value) };
      },
      return: () => results.return(),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  return {
    url,
    socketUrl,
    request,
    requestOverSocket,
    query: async (query, variables?, options?) => dataOf(await request(query, variables, options)),
    connect,
    subscribe,
    /** The value of a metric, named with its labels. */
    async metric(name, { key } = {}) {
      const lines = (await (await fetch(`${url}/metrics`, { headers: keyHeader(key) })).text()).split("\n");
      return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
    },
    closeSockets: () => Promise.allSettled([...sockets].map((socket) => socket.dispose())),
  };
}

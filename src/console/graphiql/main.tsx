import "graphiql/setup-workers/vite";
import "graphiql/style.css";
import { createTransport } from "@graphiql/toolkit";
import { GraphiQL } from "graphiql";
import { createRoot } from "react-dom/client";
import { authorization, noteRefusal } from "../client/key.ts";
import { socket } from "../client/socket.ts";
import { Session } from "../shell/session.tsx";
import { theme } from "../shell/theme.ts";
import "../styles/graphiql.css";
import { examples } from "./examples.ts";

const transport = createTransport({
  url: "/graphql",
  supportedMethods: ["POST"],
  enableIncrementalDelivery: false,
  subscriptionClient: socket,
  // The key is added here, not in the headers editor, where it would be on show and in the history.
  async fetch(url, request) {
    const headers = new Headers(request?.headers);
    const ownKey = headers.has("authorization");
    const response = await fetch(url, {
      ...request,
      headers: { ...authorization(), ...Object.fromEntries(headers) },
    });
    if (response.status === 401 && !ownKey) noteRefusal();
    return response;
  },
});

createRoot(document.getElementById("root")!).render(
  <Session>
    <GraphiQL
      transport={transport}
      defaultTabs={examples}
      defaultEditorToolsVisibility="variables"
      forcedTheme={theme.get()}
      brand={<a href="/">Cascata</a>}
    />
  </Session>,
);

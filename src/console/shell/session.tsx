import { createContext, type ReactNode, use } from "react";
import { Provider } from "urql";
import { client } from "../client/http.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { access } from "../client/key.ts";
import { useSignal } from "../client/signal.ts";
import { immutable, useData } from "../client/use-data.ts";
import { Loaded } from "../ui/states.tsx";
import { KeyPrompt } from "./key-prompt.tsx";
import "./theme.ts";

const Me = graphql(`
  query Me {
    me {
      name
      role
    }
  }
`);

type Caller = ResultOf<typeof Me>["me"];

const CallerContext = createContext<Caller | undefined>(undefined);

export function useCaller(): Caller & { mayOperate: boolean } {
  const caller = use(CallerContext)!;
  return { ...caller, mayOperate: caller.role !== "VIEWER" };
}

function Admitted({ children }: { children: ReactNode }): ReactNode {
  const caller = useData(Me, {}, immutable);
  return <Loaded from={caller}>{({ me }) => <CallerContext value={me}>{children}</CallerContext>}</Loaded>;
}

/** Shows its children to a caller whom the server admits, and asks anyone else for a key. */
export function Session({ children }: { children: ReactNode }): ReactNode {
  const { key, refused } = useSignal(access);
  return (
    <Provider value={client}>
      {refused ? <KeyPrompt keyWasRefused={key !== undefined} /> : <Admitted>{children}</Admitted>}
    </Provider>
  );
}

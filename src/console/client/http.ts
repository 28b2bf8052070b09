import { Client, type CombinedError, fetchExchange, mapExchange } from "urql";
import { authorization, noteRefusal } from "./key.ts";

export function hasCode(error: CombinedError | undefined, code: string): boolean {
  return error?.graphQLErrors.some(({ extensions }) => extensions.code === code) ?? false;
}

export function describeError({ graphQLErrors, response }: CombinedError): string {
  if (graphQLErrors.length > 0) return [...new Set(graphQLErrors.map(({ message }) => message))].join(" ");
  const { ok = true, status } = (response ?? {}) as Partial<Response>;
  return ok ? "The server cannot be reached." : `The server answered with HTTP status ${status}.`;
}

/** It has no cache: in a page that stays open for weeks, one would only grow and go stale. */
export const client = new Client({
  url: "/graphql",
  preferGetMethod: false,
  fetchOptions: () => ({ headers: authorization() }),
  exchanges: [
    mapExchange({
      onError(error) {
        if (hasCode(error, "UNAUTHENTICATED")) noteRefusal();
      },
    }),
    fetchExchange,
  ],
});

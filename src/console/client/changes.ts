import { graphql } from "./graphql.ts";
import { Signal } from "./signal.ts";
import { connection, follow } from "./socket.ts";

const StatusChanges = graphql(`
  subscription StatusChanges {
    runStatusChanges {
      sequence
    }
  }
`);

/** Rises whenever what the server holds may have changed. */
export const changeCount = new Signal(0);

export function noteChange(): void {
  changeCount.set(changeCount.get() + 1);
}

/** The API announces only changes to runs. The rest is caught on reconnecting and on coming back to the page. */
export function watchChanges(): () => void {
  const stops = [
    follow(StatusChanges, { variables: () => ({}), onResult: noteChange }),
    connection.subscribe(() => connection.get() === "live" && noteChange()),
    () => removeEventListener("focus", noteChange),
  ];
  addEventListener("focus", noteChange);
  return () => stops.forEach((stop) => stop());
}

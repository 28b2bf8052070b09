import type { Database } from "../../store/database/index.ts";

export interface TaskTools {
  /** The process's own connection. Stored data is better read here than sent: decoding it is heavy too. */
  database(): Promise<Database>;
}

/** Heavy work that a `TaskPool` runs in another process. Its input and output must be plain data. */
export interface Task<Input, Output> {
  /** `import.meta.url` of the module that exports the task. The child imports it, so keep it free of GraphQL. */
  module: string;
  /** What it does, to follow "The server stopped": "reading the file". Unique within the module. */
  doing: string;
  /** Whether its input is a user's file, which is then at fault if the task passes a cap. */
  readsUpload?: boolean;
  /** Whether its output, a text or an object of texts, goes to the client unread. Long ones then become tokens. */
  verbatim?: boolean;
  /** For work on several cases, each of which gets the time that a task is allowed. */
  countCases?(input: Input): number;
  work(input: Input, tools: TaskTools): Output | Promise<Output>;
}

export function defineTask<Input, Output>(task: Task<Input, Output>): Task<Input, Output> {
  return task;
}

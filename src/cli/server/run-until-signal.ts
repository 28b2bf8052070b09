import { createLogger, type ProcessOptions, startProcess } from "../../api/server/index.ts";
import type { Settings } from "../../api/server/settings.ts";
import { EXIT } from "../help.ts";

/** Beyond the drain time. Only an unreachable database makes a shutdown take this long. */
const SHUTDOWN_GRACE_SECONDS = 15;

/** Runs a server or worker until it is told to stop. */
export async function runUntilSignal(settings: Settings, options: ProcessOptions): Promise<void> {
  const log = createLogger(settings);
  // Set up first, so that a signal during the start leaves no database behind. Further signals are ignored:
  // under npm, one Ctrl-C arrives twice.
  const signalled = new Promise<string>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
  process.on("unhandledRejection", (err) => log.error({ err }, "unhandled rejection"));

  const running = await startProcess(settings, { ...options, log });
  if (options.role === "server" && process.stderr.isTTY) {
    console.error(
      `\n  Console   ${running.url}/\n  GraphiQL  ${running.url}/graphiql\n  GraphQL   ${running.url}/graphql\n`,
    );
  }

  log.info({ signal: await signalled }, "shutting down");
  setTimeout(
    () => {
      log.error("the shutdown took too long; unfinished runs return to the queue when their lease ends");
      process.exit(EXIT.failed);
    },
    (settings.drainSeconds + SHUTDOWN_GRACE_SECONDS) * 1000,
  ).unref();
  await running.stop();
  log.info("stopped");
}

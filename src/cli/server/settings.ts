import { type Command, Option } from "commander";
import { readSettings, type Settings } from "../../api/server/settings.ts";
import { UsageError } from "../usage-error.ts";

export function dataDirOption(): Option {
  return new Option(
    "--data-dir <dir>",
    "folder of the embedded database, unless DATABASE_URL is set (default: .cascata)",
  );
}

/** The command's flags over the environment. A bad value is wrong usage. */
export function settingsOf(command: Command): Settings {
  try {
    return readSettings(command.optsWithGlobals());
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

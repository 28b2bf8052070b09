import { Command, Option } from "commander";
import type { Database } from "../store/database/index.ts";
import type { Role } from "../store/generated/client.ts";
import type * as KeyStore from "../store/keys/index.ts";
import { helpText } from "./help.ts";
import { dataDirOption, settingsOf } from "./server/settings.ts";

const EXAMPLES = {
  create: "cascata keys create control-room --role operator",
  list: "cascata keys list",
  revoke: "cascata keys revoke control-room",
};

function help(...examples: string[]): string {
  return helpText({ examples, exitCodes: { 1: "a name that is taken, unknown or unfit, or no database" } });
}

async function withKeys<T>(
  command: Command,
  use: (keys: typeof KeyStore, database: Database) => Promise<T>,
): Promise<T> {
  const settings = settingsOf(command);
  const { withDatabase } = await import("./server/with-database.ts");
  const keys = await import("../store/keys/index.ts");
  return withDatabase(settings, { create: command.name() === "create" }, (database) => use(keys, database));
}

export function keysCommand(): Command {
  const keys = new Command("keys")
    .description("make, list and revoke API keys")
    .addHelpText("after", help(...Object.values(EXAMPLES)));
  const subcommand = (name: keyof typeof EXAMPLES, description: string): Command =>
    keys
      .command(name)
      .description(description)
      .addOption(dataDirOption())
      .addHelpText("after", help(EXAMPLES[name]));

  subcommand("create", "print a new key; from the first one on, every request needs a key")
    .argument("<name>", "the key's actor in the audit log")
    .addOption(
      new Option("--role <role>", "what the key may do")
        .choices(["viewer", "operator", "admin"])
        .makeOptionMandatory(),
    )
    .action(async (name: string, { role }: { role: string }, command: Command) => {
      console.log(
        await withKeys(command, ({ createKey }, database) =>
          createKey(database, name, role.toUpperCase() as Role),
        ),
      );
      console.error(`Made the ${role} key "${name}". Keep it now: only its hash is stored.`);
    });

  subcommand("list", "list the keys, without their secrets").action(
    async (_flags: unknown, command: Command) => {
      const all = await withKeys(command, ({ listKeys }, database) => listKeys(database));
      if (all.length === 0) return console.error("There are no keys.");
      const width = Math.max(...all.map(({ name }) => name.length));
      for (const { name, role, createdAt, revokedAt } of all) {
        const revoked = revokedAt ? `  revoked ${revokedAt.toISOString()}` : "";
        console.log(
          `${name.padEnd(width)}  ${role.toLowerCase().padEnd(8)}  made ${createdAt.toISOString()}${revoked}`,
        );
      }
    },
  );

  subcommand("revoke", "refuse a key from now on, and close its sockets")
    .argument("<name>", "the key's name")
    .action(async (name: string, _flags: unknown, command: Command) => {
      await withKeys(command, ({ revokeKey }, database) => revokeKey(database, name));
      console.error(`Revoked the key "${name}".`);
    });
  return keys;
}

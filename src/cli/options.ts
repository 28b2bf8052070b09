import { type Command, InvalidArgumentError, Option } from "commander";
import type { z } from "zod";
import type { ReadCaseOptions } from "../formats/read-case.ts";

export type ReadingFlags = Omit<ReadCaseOptions, "name">;

/** An option whose values are constants such as DAY_FIRST, typed as day-first. */
export function constantOption(flags: string, description: string, constants: readonly string[]): Option {
  const typed = (constant: string): string => constant.toLowerCase().replaceAll("_", "-");
  return new Option(flags, description).choices(constants.map(typed)).argParser((text) => {
    const constant = constants.find((each) => typed(each) === typed(text));
    if (constant === undefined)
      throw new InvalidArgumentError(`Choose from ${constants.map(typed).join(", ")}.`);
    return constant;
  });
}

export function numberOption(flags: string, description: string, schema: z.ZodType<number>): Option {
  return new Option(flags, description).argParser((text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (Number.isNaN(value)) throw new InvalidArgumentError("Give a number, with a decimal point.");
    const { error } = schema.safeParse(value);
    if (error) throw new InvalidArgumentError(`${error.issues[0].message}.`);
    return value;
  });
}

export function decimalSeparatorOption(description: string): Option {
  return new Option("--decimal-separator <mark>", description).choices([".", ","]);
}

/** The settings that resolve what a file leaves open. */
export function withReadingOptions(
  command: Command,
  decimalHelp = "how to read numbers such as 1.234",
): Command {
  return command
    .optionsGroup("Reading files:")
    .addOption(decimalSeparatorOption(decimalHelp))
    .addOption(
      constantOption("--date-order <order>", "how to read dates such as 02/03/2009", [
        "DAY_FIRST",
        "MONTH_FIRST",
      ]),
    )
    .addOption(
      constantOption("--time-labels <side>", "whether a row's time is the start or the end of its interval", [
        "START",
        "END",
      ]),
    )
    .option("--encoding <name>", "of text that is neither UTF-8 nor UTF-16 (default: windows-1252)")
    .option("--day-one-corridors", "for a DESSEM deck: apply day 2's limits between subsystems on day 1 too")
    .option("--moving-head", "for a DESSEM deck: let each lake's level follow its volume; slower");
}

import { InputType } from "type-graphql";
import type { Upload } from "../../jobs/tasks/upload.ts";
import { badInput } from "../errors.ts";
import { defineEnum, Maybe } from "../schema-parts/decorators.ts";
import { checkLabel } from "../schema-parts/texts.ts";

export const separators = { POINT: ".", COMMA: "," } as const;
export type DecimalSeparator = keyof typeof separators;
type DateOrder = "DAY_FIRST" | "MONTH_FIRST";
type TimeLabels = "START" | "END";

export const DecimalSeparatorEnum = defineEnum<DecimalSeparator>(
  "DecimalSeparator",
  "What marks a number's decimals.",
  {
    POINT: "As in 1234.5.",
    COMMA: "As in 1234,5. A CSV file that is written this way has semicolons between its fields.",
  },
);

const DateOrderEnum = defineEnum<DateOrder>("DateOrder", "How to read a date such as 03/04/2025.", {
  DAY_FIRST: "3 April.",
  MONTH_FIRST: "4 March.",
});

const TimeLabelsEnum = defineEnum<TimeLabels>(
  "TimeLabels",
  "Whether a row's time or hour is the start or the end of its interval.",
  {
    START: "The hour from midnight is 00:00, or hour 0.",
    END: "The hour from midnight is 01:00, or hour 1.",
  },
);

@InputType({
  description: "An uploaded file: give `base64` or `text`. The other fields settle what it leaves ambiguous.",
})
export class FileInput {
  @Maybe(() => String, "The file's name. It names a pglib-uc instance and goes into the revision's message.")
  name?: string | null;
  @Maybe(() => String, "Its bytes, in base64.") base64?: string | null;
  @Maybe(() => String, "Its content, if it is text.") text?: string | null;
  @Maybe(() => String, "The encoding of its bytes, such as windows-1252.") encoding?: string | null;
  @Maybe(() => DecimalSeparatorEnum, "The decimal mark of numbers written as text.")
  decimalSeparator?: DecimalSeparator | null;
  @Maybe(() => DateOrderEnum, "The order of day and month in dates.") dateOrder?: DateOrder | null;
  @Maybe(() => TimeLabelsEnum, "What a row's time marks, where the file does not tell.")
  timeLabels?: TimeLabels | null;
  @Maybe(
    () => Boolean,
    "For a DESSEM deck: apply day 2's limits between subsystems on day 1, where the deck leaves them to its bus network.",
  )
  dayOneCorridors?: boolean | null;
  @Maybe(
    () => Boolean,
    "For a DESSEM deck: let each lake's level follow its volume. Slower to solve, and the gap may stay wider.",
  )
  movingHead?: boolean | null;
}

export function contentOf({ base64, text }: FileInput): Upload {
  if (text != null && base64 == null) return text;
  if (base64 != null && text == null) return { base64 };
  return badInput("Give exactly one of a file's base64 and text.");
}

export function readingOptions({
  name,
  encoding,
  decimalSeparator,
  dateOrder,
  timeLabels,
  dayOneCorridors,
  movingHead,
}: FileInput): {
  name?: string;
  encoding?: string;
  decimalSeparator?: "." | ",";
  dateOrder?: DateOrder;
  timeLabels?: TimeLabels;
  dayOneCorridors?: boolean;
  movingHead?: boolean;
} {
  return {
    name: checkLabel(name, "file name")?.replace(/(?<=.)\.(json|zip)$/i, ""),
    encoding: encoding ?? undefined,
    decimalSeparator: decimalSeparator ? separators[decimalSeparator] : undefined,
    dateOrder: dateOrder ?? undefined,
    timeLabels: timeLabels ?? undefined,
    dayOneCorridors: dayOneCorridors ?? undefined,
    movingHead: movingHead ?? undefined,
  };
}

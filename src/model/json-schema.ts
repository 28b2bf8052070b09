import { z } from "zod";
import { caseSchema } from "./case.ts";
import { fieldNotes } from "./field-types.ts";

/** The case format for editors. Draft 7 is the newest that they all support in full. */
export function caseJsonSchema(): object {
  const { $schema, ...schema } = z.toJSONSchema(caseSchema, {
    target: "draft-7",
    override({ zodSchema, jsonSchema }) {
      const note = fieldNotes.get(zodSchema as z.core.$ZodType);
      if (!note) return;
      // Editors show only the description, so the unit and the default go there too.
      const parts = [
        note.description,
        note.unit && `Unit: ${note.unit}.`,
        note.absent && `Default: ${note.absent}.`,
      ];
      Object.assign(jsonSchema, { description: parts.filter(Boolean).join(" "), "x-unit": note.unit });
    },
  });
  const description =
    "A hydrothermal scheduling case. A series is one number, or a list with one number a period.";
  return { $schema, title: "Cascata case", description, ...schema };
}

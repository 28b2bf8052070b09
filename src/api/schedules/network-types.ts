import type { Dispatched } from "./schedule-reader.ts";
import { defineScheduled, power } from "./scheduled-types.ts";

export const interchangeTypes = defineScheduled<Dispatched<"interchanges">>({
  name: "Interchange",
  subject: "An interchange",
  constants: {
    name: [() => String, 'Its two ends, as "from → to".', ({ spec }) => `${spec.from} → ${spec.to}`],
    from: [() => String, "The subsystem that sends.", ({ spec }) => spec.from],
    to: [() => String, "The subsystem that receives.", ({ spec }) => spec.to],
  },
  quantities: {
    mw: power("Transfer", "energyMwh", ({ dispatch }) => dispatch.mw),
    maxMw: {
      description: "Largest transfer allowed, in MW.",
      read: ({ reader, spec }) => reader.expand(spec.maxMw),
    },
  },
});

export const renewableTypes = defineScheduled<Dispatched<"renewables">>({
  name: "Renewable",
  subject: "A renewable source",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    subsystem: [() => String, "The subsystem that it feeds.", ({ spec }) => spec.subsystem],
  },
  quantities: {
    mw: power("Output", "energyMwh", ({ dispatch }) => dispatch.mw),
    maxMw: { description: "Output on offer, in MW.", read: ({ reader, spec }) => reader.expand(spec.maxMw) },
    curtailedMw: power("Output on offer but not used", "curtailedMwh", ({ reader, spec, dispatch }) =>
      reader.expand(spec.maxMw).map((maxMw, t) => maxMw - dispatch.mw[t]),
    ),
  },
});

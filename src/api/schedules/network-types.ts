import type { Dispatched } from "./schedule-reader.ts";
import { busField, defineScheduled, power } from "./scheduled-types.ts";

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
    bus: busField,
  },
  quantities: {
    mw: power("Output", "energyMwh", ({ dispatch }) => dispatch.mw),
    maxMw: { description: "Output on offer, in MW.", read: ({ reader, spec }) => reader.expand(spec.maxMw) },
    curtailedMw: power("Output on offer but not used", "curtailedMwh", ({ reader, spec, dispatch }) =>
      reader.expand(spec.maxMw).map((maxMw, t) => maxMw - dispatch.mw[t]),
    ),
  },
});

export const storageTypes = defineScheduled<Dispatched<"storages">>({
  name: "Storage",
  subject: "A store of energy",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    subsystem: [() => String, "The subsystem that it charges from and feeds.", ({ spec }) => spec.subsystem],
    bus: busField,
    initialMwh: [
      () => Number,
      "Energy stored at the start of the horizon, in MWh.",
      ({ spec }) => spec.initialMwh,
    ],
  },
  quantities: {
    mw: power("Output less charging", "energyMwh", ({ dispatch }) => dispatch.mw),
    chargeMw: power("Power drawn", "chargeMwh", ({ dispatch }) => dispatch.mw.map((mw) => Math.max(0, -mw))),
    dischargeMw: power("Power given", "dischargeMwh", ({ dispatch }) =>
      dispatch.mw.map((mw) => Math.max(0, mw)),
    ),
    storedMwh: {
      description: "Energy stored at the end of the period, in MWh.",
      read: ({ dispatch }) => dispatch.storedMwh,
    },
    minMwh: {
      description: "Least energy allowed, in MWh.",
      read: ({ reader, spec }) => reader.expand(spec.minMwh),
    },
    maxMwh: {
      description: "Largest energy allowed, in MWh.",
      read: ({ reader, spec }) => reader.expand(spec.maxMwh),
    },
  },
});

export const contractTypes = defineScheduled<Dispatched<"contracts">>({
  name: "Contract",
  subject: "A contract",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    subsystem: [() => String, "The subsystem that buys or sells.", ({ spec }) => spec.subsystem],
    bus: busField,
  },
  quantities: {
    mw: power("Power bought less power sold", "energyMwh", ({ dispatch }) => dispatch.mw),
    minMw: {
      description: "Least power bought, in MW.",
      read: ({ reader, spec }) => reader.expand(spec.minMw),
    },
    maxMw: {
      description: "Largest power bought, in MW.",
      read: ({ reader, spec }) => reader.expand(spec.maxMw),
    },
    price: { description: "Its price, in $/MWh.", read: ({ reader, spec }) => reader.expand(spec.price) },
    cost: {
      description: "Paid in the period, in $; negative for a sale.",
      read: ({ reader, spec, dispatch }) =>
        reader.expand(spec.price).map((price, t) => price * dispatch.mw[t] * reader.hours[t]),
      total: { name: "totalCost", description: "Paid in the window, in $." },
    },
  },
});

/** The lists of a case and its grid whose items offer quantities, with the word for one item. */
export const ITEM_NOUNS = {
  reservoirs: "reservoir",
  thermalUnits: "thermal unit",
  renewables: "renewable",
  storages: "storage",
  contracts: "contract",
  channels: "channel",
  interchanges: "interchange",
  lines: "line",
  links: "link",
} as const;

/** The word for one item of each list that others refer to. */
export const NOUNS = { ...ITEM_NOUNS, subsystems: "subsystem", buses: "bus" } as const;

export interface QuantityNote {
  /** The list of the case, or of its grid, in which a term's name is found. */
  list: keyof typeof ITEM_NOUNS;
  unit: string;
  description: string;
  /** The reservoir must have a plant. */
  needsPlant?: true;
  /** Headroom, which a limit may only ask more of. */
  isReserve?: true;
}

const NOTES = {
  HYDRO_MW: { list: "reservoirs", unit: "MW", description: "A plant's output.", needsPlant: true },
  HYDRO_RESERVE_MW: {
    list: "reservoirs",
    unit: "MW",
    description: "How far a plant's running units could rise.",
    needsPlant: true,
    isReserve: true,
  },
  TURBINED_M3S: {
    list: "reservoirs",
    unit: "m³/s",
    description: "A plant's turbined flow.",
    needsPlant: true,
  },
  SPILL_M3S: { list: "reservoirs", unit: "m³/s", description: "A reservoir's spill." },
  OUTFLOW_M3S: { list: "reservoirs", unit: "m³/s", description: "A reservoir's turbined flow plus spill." },
  VOLUME_HM3: {
    list: "reservoirs",
    unit: "hm³",
    description: "A reservoir's volume at the end of the period.",
  },
  THERMAL_MW: { list: "thermalUnits", unit: "MW", description: "A thermal unit's output." },
  THERMAL_RESERVE_MW: {
    list: "thermalUnits",
    unit: "MW",
    description: "A thermal unit's spinning reserve.",
    isReserve: true,
  },
  THERMAL_ON: { list: "thermalUnits", unit: "", description: "1 when a thermal unit is ON, else 0." },
  RENEWABLE_MW: { list: "renewables", unit: "MW", description: "A renewable's output." },
  STORAGE_MW: { list: "storages", unit: "MW", description: "A storage's output; negative when it charges." },
  CONTRACT_MW: {
    list: "contracts",
    unit: "MW",
    description: "Power bought under a contract; negative when sold.",
  },
  CHANNEL_M3S: { list: "channels", unit: "m³/s", description: "A channel's flow." },
  INTERCHANGE_MW: {
    list: "interchanges",
    unit: "MW",
    description: "The transfer on an interchange, named from>to.",
  },
  LINE_MW: {
    list: "lines",
    unit: "MW",
    description: "A line's flow; negative from its to bus to its from bus.",
  },
  LINK_MW: { list: "links", unit: "MW", description: "A direct-current link's flow." },
} satisfies Record<string, QuantityNote>;

/** A figure of the schedule, one value a period, that a limit can bound. */
export type Quantity = keyof typeof NOTES;
export const QUANTITIES: Record<Quantity, QuantityNote> = NOTES;
export const quantities = Object.keys(NOTES) as [Quantity, ...Quantity[]];

export const limitBases = ["PERIOD", "CHANGE", "TOTAL"] as const;
export type LimitBasis = (typeof limitBases)[number];

/** The name by which a limit's term refers to an item. */
export function termNameOf(item: { name: string } | { from: string; to: string }): string {
  return "name" in item ? item.name : `${item.from}>${item.to}`;
}

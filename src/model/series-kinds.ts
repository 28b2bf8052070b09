/** The series that change from day to day, and so can be loaded or set by themselves. A series with no unit holds 0 or 1. */
export const SERIES_KINDS = {
  DEMAND: { list: "subsystems", field: "demandMw", noun: "subsystem", unit: "MW" },
  INFLOW: { list: "reservoirs", field: "inflowM3s", noun: "reservoir", unit: "m³/s" },
  RENEWABLE: { list: "renewables", field: "maxMw", noun: "renewable", unit: "MW" },
  LINE_RATING: { list: "lines", field: "maxMw", noun: "line", unit: "MW" },
  LINE_IN_SERVICE: { list: "lines", field: "inService", noun: "line", unit: undefined },
  LINK_MIN: { list: "links", field: "minMw", noun: "link", unit: "MW" },
  LINK_MAX: { list: "links", field: "maxMw", noun: "link", unit: "MW" },
} as const;

export type SeriesKind = keyof typeof SERIES_KINDS;
export const seriesKinds = Object.keys(SERIES_KINDS) as readonly SeriesKind[];

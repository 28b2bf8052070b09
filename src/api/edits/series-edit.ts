import type { SeriesKind } from "../../planning/edits/series.ts";
import { defineEnum } from "../schema-parts/decorators.ts";

export type { SeriesKind };

export const SeriesKindEnum = defineEnum<SeriesKind>(
  "SeriesKind",
  "A forecast that changes from day to day.",
  {
    DEMAND: "A subsystem's demand, in MW.",
    INFLOW: "A reservoir's natural inflow, in m³/s.",
    RENEWABLE: "A renewable's output on offer, in MW.",
  },
);

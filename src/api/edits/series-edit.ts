import type { SeriesKind } from "../../planning/edits/series.ts";
import { defineEnum } from "../schema-parts/decorators.ts";

export type { SeriesKind };

export const SeriesKindEnum = defineEnum<SeriesKind>(
  "SeriesKind",
  "A forecast that changes from day to day.",
  {
    DEMAND: "A subsystem's demand or, on a grid, a bus's, in MW.",
    INFLOW: "A reservoir's natural inflow, in m³/s.",
    RENEWABLE: "A renewable's output on offer, in MW.",
    LINE_RATING: "A line's rating, in MW.",
    LINE_IN_SERVICE: "0 where a line is out, else 1.",
    LINK_MIN: "A direct-current link's least flow, in MW.",
    LINK_MAX: "A direct-current link's largest flow, in MW.",
  },
);

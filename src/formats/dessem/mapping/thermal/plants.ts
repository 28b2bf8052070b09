import type { ThermalUnit } from "../../../../model/case.ts";
import type { ThermalRegistry } from "../../files/termdat.ts";
import { numbered } from "../../names.ts";
import { groupBy } from "../../../../model/group-by.ts";
import { faultIn } from "../../records.ts";
import type { DraftLimit } from "../limits/draft.ts";
import type { Penalties } from "../limits/penalties.ts";
import { lowerLimit, upperLimit } from "../numbers.ts";
import { ofStudy, type Study, subsystemOf } from "../study.ts";
import { type ThermalPlant, type UnitRecords, unitOf } from "./unit.ts";

export interface Thermal {
  units: ThermalUnit[];
  /** By the plant's number. */
  unitsOfPlant: Map<number, ThermalUnit[]>;
  limits: DraftLimit[];
}

const keyOf = ({ plant, unit }: { plant: number; unit: number }): string => `${plant}.${unit}`;

/** The plants of a study are those with a UT record. */
export function thermalOf(study: Study, penalties: Penalties): Thermal {
  const { deck, calendar, report } = study;
  const { CADUSIT, CADUNIDT, CADCONF } = deck.thermalRegistry;
  const plants = groupBy(deck.general.UT, ({ plant }) => plant);
  const registered = groupBy(
    ofStudy(study, CADUNIDT, ({ plant }) => plants.has(plant)),
    ({ plant }) => plant,
  );
  const fixed = groupBy(
    ofStudy(study, deck.fixedOutputs, ({ plant }) => plants.has(plant)),
    ({ plant }) => plant,
  );
  const recordsOf = unitRecords(study, [...registered.values()].flat());

  const unitsOfPlant = new Map<number, ThermalUnit[]>();
  const limits: DraftLimit[] = [];
  for (const [number, rows] of [...plants].sort(([a], [b]) => a - b)) {
    const name = CADUSIT.find(({ plant }) => plant === number)?.name;
    const own = registered.get(number);
    if (name === undefined || !own) {
      faultIn(report, rows[0], "plant", `${deck.fileNames.CADTERM} has no plant ${number} with units.`);
      continue;
    }
    for (const row of rows.filter(({ kind }) => kind === 1))
      report.skipped(row.origin, "A ramp of a whole plant is not limited.");
    const bounds = calendar.inForce(rows.filter(({ kind }) => kind !== 1));
    const set = calendar.inForce(fixed.get(number));
    const plant: ThermalPlant = {
      name,
      subsystem: subsystemOf(study, rows[0], "subsystem"),
      hasConfigurations: own.length > 1 && CADCONF.some((row) => row.plant === number),
      isOn: deck.thermalOperation.INIT.some(
        (row) => row.plant === number && row.state === 1 && !row.trajectory,
      ),
      minMw: bounds.map((row, period) => set[period]?.outputMw ?? lowerLimit(row?.minMw)),
      maxMw: bounds.map((row, period) => set[period]?.outputMw ?? upperLimit(row?.maxMw)),
    };
    const records = own.flatMap(recordsOf);
    if (plant.hasConfigurations) keepOneRunning(study, records);
    const units = records.map((each) => unitOf(study, plant, each));
    unitsOfPlant.set(number, units);
    limits.push({
      source: fixed.has(number) ? "PTOPER" : "UT",
      subject: `${numbered(name, number)} output`,
      terms: units.map((unit) => ({ quantity: "THERMAL_MW", name: unit.name, coefficient: 1 })),
      min: plant.minMw,
      max: plant.maxMw,
      penalty: penalties.perMwh,
    });
  }
  return { units: [...unitsOfPlant.values()].flat(), unitsOfPlant, limits };
}

/** A plant caught between two configurations counts as being in the one that gives most. */
function keepOneRunning({ report }: Study, configurations: UnitRecords[]): void {
  const running = configurations.filter(({ initial }) => initial.state === 1);
  running.sort((a, b) => (b.initial.outputMw ?? 0) - (a.initial.outputMw ?? 0));
  for (const other of running.slice(1)) {
    report.approximated(other.initial.origin, "Of a plant's configurations only the largest starts on.");
    other.initial = { ...other.initial, state: 0, hours: 0 };
  }
}

/** Gathers a unit's records from the deck's files; none, with a fault, if one that it needs is missing. */
function unitRecords(
  study: Study,
  units: ThermalRegistry["CADUNIDT"],
): (unit: ThermalRegistry["CADUNIDT"][number]) => UnitRecords[] {
  const { deck, calendar, report } = study;
  const known = new Set(units.map(keyOf));
  const isKnown = (row: { plant: number; unit: number }): boolean => known.has(keyOf(row));
  const initials = groupBy(ofStudy(study, deck.thermalOperation.INIT, isKnown), keyOf);
  const operations = groupBy(ofStudy(study, deck.thermalOperation.OPER, isKnown), keyOf);
  const points = groupBy(ofStudy(study, deck.trajectories.RAMP, isKnown), keyOf);

  // An outage is of a physical machine, which stands in several configurations.
  const { CADCONF, CADMIN } = deck.thermalRegistry;
  const members = groupBy(CADCONF, keyOf);
  const machinesOf = (unit: { plant: number; unit: number }): string[] =>
    members.get(keyOf(unit))?.map(({ plant, machine }) => keyOf({ plant, unit: machine })) ?? [keyOf(unit)];
  const machines = new Set(units.flatMap(machinesOf));
  const outages = groupBy(
    ofStudy(study, deck.general.MT, (row) => machines.has(keyOf(row))),
    keyOf,
  );

  return (registry) => {
    const key = keyOf(registry);
    const [initial, operation] = [initials.get(key)?.at(-1), operations.get(key)];
    if (!initial || !operation) {
      faultIn(
        report,
        registry,
        "unit",
        `${deck.fileNames.OPERUT} has no ${initial ? "OPER" : "INIT"} line for this unit.`,
      );
      return [];
    }
    const states = machinesOf(registry).map((machine) => calendar.inForce(outages.get(machine)));
    const needed = CADMIN.find((row) => keyOf(row) === key)?.machines ?? states.length;
    const isOut = calendar.series(
      (period) =>
        states.filter((state) => !state[period] || state[period].available).length <
        Math.min(needed, states.length),
    );
    return [{ registry, initial, operation, points: points.get(key) ?? [], isOut }];
  };
}

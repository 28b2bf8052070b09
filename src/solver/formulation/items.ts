import type { Renewable } from "../../model/case.ts";
import { topMw } from "../../model/physics.ts";
import { type Quantity, termNameOf } from "../../model/quantities.ts";
import { at } from "../../model/series.ts";
import type { System, SystemReservoir } from "../system/index.ts";
import { Quantities, type Terms } from "./quantities.ts";

// Each number here is the first quantity of a series. Volumes are changes from the initial one, in m³/s held for
// the horizon's step: whole volumes would drown the decisions.

export interface UnitQuantities {
  mw: number;
  reserve: number;
  on: number;
  /** 1 when not OFF. */
  busy: number;
}

export interface PlantQuantities {
  mw: number;
  outflow: number;
  turbined: number;
  /** The sum of the running units' highest outputs. */
  top: number;
  /** 1 when any unit runs. */
  running: number;
  /** Running units, by group. */
  units: number[];
  /** The plant's own copy of the mean volume, on which its head rests. */
  meanVolume: number;
  /** One variable, not a series: how far its highest spill passes an ordinary one. */
  spillPeak: number;
}

export interface StorageQuantities {
  charge: number;
  discharge: number;
  /** In MWh. */
  energy: number;
}

/** Renewables of one subsystem, or one bus, that no limit tells apart. They cost the same, so they share a variable. */
export interface RenewablePool {
  members: Renewable[];
  mw: number;
}

/** A quantity of a case's limits, in the quantities of the solver. */
export interface Measure {
  terms: Terms;
  constant?: number;
}

/** What each item of a case offers to the rules. Items know nothing of rows. */
export class Items {
  readonly quantities: Quantities;
  readonly deficits: number[];
  readonly interchanges: number[];
  readonly links: number[];
  /** What the grid sets: the deficit of each island, by its reference, and the flow of each line that a limit names. */
  readonly sheds = new Map<number, number>();
  readonly flows = new Map<number, number>();
  readonly renewables: RenewablePool[];
  readonly contracts: number[];
  readonly storages: StorageQuantities[];
  readonly channels: number[];
  readonly volumes: number[];
  readonly plants: PlantQuantities[];
  readonly units: UnitQuantities[];
  /** Variables of which at most one may be above zero. No row can say so. */
  readonly exclusivePairs: [number, number][] = [];
  private readonly measures = new Map<string, (period: number) => Measure>();

  constructor(readonly system: System) {
    const { source, hours } = system;
    const quantities = (this.quantities = new Quantities(system.periods));
    this.deficits = source.subsystems.map(({ demandMw, deficitCost }) =>
      quantities.addVariables((t) => ({
        cost: (deficitCost ?? 0) * hours[t],
        upper: deficitCost === undefined ? 0 : Math.max(0, at(demandMw, t)),
      })),
    );
    this.interchanges = (source.interchanges ?? []).map((line) =>
      this.named(
        "INTERCHANGE_MW",
        termNameOf(line),
        quantities.addVariables((t) => ({ upper: at(line.maxMw, t) })),
      ),
    );
    this.links = (system.grid?.source.links ?? []).map(({ name, minMw, maxMw }) =>
      this.named(
        "LINK_MW",
        name,
        quantities.addVariables((t) => ({ lower: at(minMw, t), upper: at(maxMw, t) })),
      ),
    );
    for (const bus of system.grid?.references ?? []) this.sheds.set(bus, quantities.addSeries());
    for (const name of this.limited("LINE_MW"))
      this.flows.set(system.grid!.lineAt.get(name)!, this.named("LINE_MW", name, quantities.addSeries()));
    this.renewables = this.poolRenewables();
    this.contracts = (source.contracts ?? []).map(({ name, minMw, maxMw, price }) => {
      const mw = quantities.addVariables((t) => ({
        cost: at(price, t) * hours[t],
        lower: at(minMw, t),
        upper: at(maxMw, t),
      }));
      return this.named("CONTRACT_MW", name, mw);
    });
    this.storages = (source.storages ?? []).map((_, index) => this.addStorage(index));
    this.channels = (source.channels ?? []).map(({ name, maxM3s }) =>
      this.named(
        "CHANNEL_M3S",
        name,
        quantities.addVariables((t) => ({ upper: at(maxM3s, t) })),
      ),
    );
    this.volumes = system.reservoirs.map((reservoir) => this.addVolume(reservoir));
    this.plants = system.reservoirs.map((reservoir) => this.addPlant(reservoir));
    this.units = system.units.map(({ rules: { unit, maxMw } }) => ({
      mw: this.named("THERMAL_MW", unit.name, quantities.addSeries()),
      reserve: this.named("THERMAL_RESERVE_MW", unit.name, quantities.addSeries()),
      on: this.named("THERMAL_ON", unit.name, quantities.addSeries(Math.max(1, maxMw))),
      busy: quantities.addSeries(Math.max(1, maxMw)),
    }));
  }

  measure(quantity: Quantity, name: string, period: number): Measure {
    return this.measures.get(`${quantity} ${name}`)!(period);
  }

  /** The thermal unit whose quantity this is, if any. */
  thermalUnitOf(quantity: number): number | undefined {
    const { units, system } = this;
    const unit =
      units.length > 0
        ? Math.floor((quantity - units[0].mw) / (units[0].busy + system.periods - units[0].mw))
        : -1;
    return unit >= 0 && unit < units.length ? unit : undefined;
  }

  /** The mean of a period's first and last volume. */
  meanVolume(values: Float64Array, reservoir: number, period: number): number {
    const last = this.volumes[reservoir] + period;
    return (values[last] + (period > 0 ? values[last - 1] : 0)) / 2;
  }

  /** Offers `series`, less another, as a quantity that limits can name. */
  private named(quantity: Quantity, name: string, series: number, less?: number): number {
    this.measures.set(`${quantity} ${name}`, (t) => ({
      terms:
        less === undefined
          ? [[series + t, 1]]
          : [
              [series + t, 1],
              [less + t, -1],
            ],
    }));
    return series;
  }

  /** The items of which some limit names this quantity. */
  private limited(quantity: Quantity): Set<string> {
    const terms = (this.system.source.limits ?? []).flatMap((limit) => limit.terms);
    return new Set(terms.flatMap((term) => (term.quantity === quantity ? term.name : [])));
  }

  private poolRenewables(): RenewablePool[] {
    const { renewables = [] } = this.system.source;
    const limited = this.limited("RENEWABLE_MW");
    const pools = new Map<string | Renewable, Renewable[]>();
    for (const renewable of renewables) {
      const key = limited.has(renewable.name) ? renewable : (renewable.bus ?? renewable.subsystem);
      if (!pools.has(key)) pools.set(key, []);
      pools.get(key)!.push(renewable);
    }
    return [...pools.values()].map((members) => {
      const total = (key: "minMw" | "maxMw", t: number): number =>
        members.reduce((sum, member) => sum + at(member[key], t), 0);
      const mw = this.quantities.addVariables((t) => ({
        lower: total("minMw", t),
        upper: total("maxMw", t),
      }));
      if (members.length === 1) this.named("RENEWABLE_MW", members[0].name, mw);
      return { members, mw };
    });
  }

  private addStorage(index: number): StorageQuantities {
    const { quantities, system } = this;
    const storage = system.source.storages![index];
    const charge = quantities.addVariables((t) => ({ upper: at(storage.maxChargeMw, t) }));
    const discharge = quantities.addVariables((t) => ({ upper: at(storage.maxDischargeMw, t) }));
    const energy = quantities.addVariables((t) => ({
      lower: at(storage.minMwh, t),
      upper: at(storage.maxMwh, t),
    }));
    this.named("STORAGE_MW", storage.name, discharge, charge);
    // Without losses, charging while discharging is the same as doing the difference.
    if ((storage.chargeEfficiency ?? 1) * (storage.dischargeEfficiency ?? 1) < 1)
      for (let t = 0; t < system.periods; t++) this.exclusivePairs.push([charge + t, discharge + t]);
    return { charge, discharge, energy };
  }

  private addVolume({ source }: SystemReservoir): number {
    const { hm3PerUnit } = this.system;
    const volume = this.quantities.addVariables((t) => ({
      lower: (at(source.minVolumeHm3, t) - source.initialVolumeHm3) / hm3PerUnit,
      upper: (at(source.maxVolumeHm3, t) - source.initialVolumeHm3) / hm3PerUnit,
    }));
    this.measures.set(`VOLUME_HM3 ${source.name}`, (t) => ({
      terms: [[volume + t, hm3PerUnit]],
      constant: source.initialVolumeHm3,
    }));
    return volume;
  }

  private addPlant({ source: { name, plant }, model }: SystemReservoir): PlantQuantities {
    const { quantities } = this;
    const mw = this.named("HYDRO_MW", name, quantities.addSeries());
    const outflow = this.named("OUTFLOW_M3S", name, quantities.addSeries());
    const turbined = this.named("TURBINED_M3S", name, quantities.addSeries());
    const top = this.named("HYDRO_RESERVE_MW", name, quantities.addSeries(), mw);
    this.named("SPILL_M3S", name, outflow, turbined);
    return {
      mw,
      outflow,
      turbined,
      top,
      running: quantities.addSeries(Math.max(1, model.allUnits.topMw)),
      units: (plant?.unitGroups ?? []).map((group) => quantities.addSeries(Math.max(1, topMw(group)))),
      meanVolume: quantities.addSeries(model.mwPerVolume || 1),
      spillPeak: quantities.addVariable({ upper: 4 * model.widestM3s + 1 }),
    };
  }
}

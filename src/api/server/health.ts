import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Database } from "../../store/database/index.ts";
import { probeWriting } from "../../store/database/probe.ts";
import { type Outage, OUTAGE_MESSAGES, outageOf } from "../../store/database/unavailable.ts";

const PROBE_TIMEOUT_MS = 2000;
/** A disk can have room for the probe and none for a schedule. A waiting run tries again well within this. */
const FULL_DISK_MEMORY_MS = 5000;
/** A probe on a new connection passes while the dead ones are being replaced. */
const SILENCE_MEMORY_MS = 3000;

/** Why a part of the process cannot do its work now, if it cannot. */
export type Check = () => string | undefined;

/** Whether the process can do its work. Each change of the answer is logged. */
export class Health {
  private readonly checks: Check[] = [];
  private probing?: Promise<Outage | undefined>;
  private lastOutageAt = -Infinity;
  private lastFullAt = -Infinity;
  private lastSilenceAt = -Infinity;
  private logged?: string;

  constructor(
    private readonly database: Database,
    private readonly log: Logger,
  ) {}

  /** Since this process last found the database unable to take a write. */
  get secondsSinceOutage(): number {
    return (performance.now() - this.lastOutageAt) / 1000;
  }

  add(check: Check): void {
    this.checks.push(check);
  }

  noteOutage(outage: Outage): void {
    this.lastOutageAt = performance.now();
    if (outage === "full") this.lastFullAt = this.lastOutageAt;
  }

  noteSilence(): void {
    this.lastSilenceAt = performance.now();
  }

  /** Looks afresh, and answers within the probe's time-out. */
  async obstacle(): Promise<string | undefined> {
    const timeout = sleep(PROBE_TIMEOUT_MS, "slow" as const, { ref: false });
    const probed = await Promise.race([(this.probing ??= this.probe()), timeout]);
    if (probed) this.noteOutage(probed);
    const outage = probed ?? this.recentOutage();
    const reason = outage ? OUTAGE_MESSAGES[outage] : this.checks.map((check) => check()).find(Boolean);
    if (reason !== this.logged) {
      if (reason) this.log.warn({ reason }, "not ready");
      else this.log.info("ready again");
      this.logged = reason;
    }
    return reason;
  }

  private recentOutage(): Outage | undefined {
    if (performance.now() - this.lastFullAt < FULL_DISK_MEMORY_MS) return "full";
    return performance.now() - this.lastSilenceAt < SILENCE_MEMORY_MS ? "unreachable" : undefined;
  }

  private async probe(): Promise<Outage | undefined> {
    try {
      await probeWriting(this.database);
      return undefined;
    } catch (err) {
      const outage = outageOf(err);
      if (!outage) this.log.warn({ err }, "the database's probe failed");
      return outage ?? "unreachable";
    } finally {
      this.probing = undefined;
    }
  }
}

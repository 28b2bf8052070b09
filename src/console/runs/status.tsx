import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Enum } from "../client/graphql.ts";
import { words } from "../text/words.ts";

export type RunStatus = Enum<"RunStatus">;

const tones: Record<RunStatus, string> = {
  QUEUED: "idle",
  RUNNING: "busy",
  SUCCEEDED: "good",
  INFEASIBLE: "warn",
  FAILED: "bad",
  CANCELLED: "idle",
};

export const statuses = Object.keys(tones) as RunStatus[];

export const isActive = (status?: RunStatus): boolean => status === "QUEUED" || status === "RUNNING";

export function Status({ of }: { of: RunStatus }): ReactNode {
  return <span className={`status ${tones[of]}`}>{words(of)}</span>;
}

export function RunLink({ run }: { run: { id: string; number: number } }): ReactNode {
  return <Link href={`/runs/${run.id}`}>Run {run.number}</Link>;
}

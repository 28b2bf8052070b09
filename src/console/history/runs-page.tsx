import type { ReactNode } from "react";
import { PageHeading } from "../ui/layout.tsx";
import { RunList } from "./run-list.tsx";

export function RunsPage(): ReactNode {
  return (
    <>
      <PageHeading title="Runs" />
      <RunList />
    </>
  );
}

import type { ReactNode } from "react";
import { Link } from "wouter";
import { Empty } from "../ui/states.tsx";

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <Empty title={`There is no such ${what}`}>
      Check the link, or go to the <Link href="/">scenarios</Link> or the <Link href="/runs">runs</Link>.
    </Empty>
  );
}

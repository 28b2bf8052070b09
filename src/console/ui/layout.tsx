import { type ReactNode, useId } from "react";
import { Link } from "wouter";

interface HeadingProps {
  title: string;
  /** Beside the title. */
  note?: ReactNode;
  /** At the far end of the title's row. */
  tools?: ReactNode;
}

export function PageHeading({ title, note, tools }: HeadingProps): ReactNode {
  return (
    <header className="page-heading">
      <title>{`${title} · Cascata`}</title>
      <h1>{title}</h1>
      <div className="note">{note}</div>
      <div className="tools">{tools}</div>
    </header>
  );
}

export function Panel({ title, note, tools, children }: HeadingProps & { children: ReactNode }): ReactNode {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        <div className="note">{note}</div>
        <div className="tools">{tools}</div>
      </header>
      {children}
    </section>
  );
}

interface StatProps {
  label: string;
  unit?: string;
  note?: ReactNode;
  tone?: "good" | "bad";
  children: ReactNode;
}

/** One headline figure, for a `<dl className="stats">`. */
export function Stat({ label, unit, note, tone, children }: StatProps): ReactNode {
  return (
    <div role="group" aria-label={label}>
      <dt>{label}</dt>
      <dd className={`value ${tone ?? ""}`}>
        {children} {unit && <small>{unit}</small>}
      </dd>
      {note && <dd className="note">{note}</dd>}
    </div>
  );
}

interface TabsProps {
  /** Labels by the last part of the path. */
  tabs: Record<string, string>;
  current: string;
  href: (tab: string) => string;
  /** At the far end of the row. */
  children?: ReactNode;
}

export function Tabs({ tabs, current, href, children }: TabsProps): ReactNode {
  return (
    <nav className="tabs" aria-label="Views">
      {Object.entries(tabs).map(([tab, label]) => (
        <Link key={tab} href={href(tab)} aria-current={tab === current ? "page" : undefined}>
          {label}
        </Link>
      ))}
      {children}
    </nav>
  );
}

export function Tags({ tags }: { tags: readonly string[] }): ReactNode {
  return tags.map((tag) => (
    <span key={tag} className="tag">
      {tag}
    </span>
  ));
}

/** A moment on the browser's clock. */
export function Time({ at }: { at: string }): ReactNode {
  const date = new Date(at);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return (
    <time dateTime={at} title={date.toString()}>
      {local.toISOString().slice(0, 19).replace("T", " ")}
    </time>
  );
}

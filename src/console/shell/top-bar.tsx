import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { access, signOut } from "../client/key.ts";
import { useSignal } from "../client/signal.ts";
import { connection } from "../client/socket.ts";
import { enumOptions, Select } from "../ui/fields.tsx";
import logo from "./logo.svg";
import { useCaller } from "./session.tsx";
import { chooseTheme, theme, themes } from "./theme.ts";

const sections = [
  { href: "/", label: "Scenarios", covers: /^\/(scenarios|$)/ },
  { href: "/runs", label: "Runs", covers: /^\/runs/ },
  { href: "/studies", label: "Studies", covers: /^\/studies/ },
  { href: "/compare", label: "Compare", covers: /^\/compare/ },
  { href: "/audit", label: "Audit log", covers: /^\/audit/ },
];

const links = {
  connecting: { tone: "idle", text: "Connecting" },
  live: { tone: "good", text: "Live" },
  lost: { tone: "bad", text: "Connection lost, retrying" },
};

export function TopBar(): ReactNode {
  const [path] = useLocation();
  const { name, role } = useCaller();
  const link = links[useSignal(connection)];
  const { key } = useSignal(access);
  return (
    <header className="top-bar">
      <a className="skip" href="#view">
        Skip to the view
      </a>
      <span className="brand">
        <img src={logo} alt="" /> Cascata
      </span>
      <nav aria-label="Sections">
        {sections.map(({ href, label, covers }) => (
          <Link key={href} href={href} aria-current={covers.test(path) ? "page" : undefined}>
            {label}
          </Link>
        ))}
        <a href="/graphiql">GraphiQL</a>
      </nav>
      <div className="tools">
        <span className={`status ${link.tone}`} role="status" aria-label="Connection">
          {link.text}
        </span>
        <Select label="Theme" value={useSignal(theme)} options={enumOptions(themes)} onChange={chooseTheme} />
        <span className="note">
          {name} · {role.toLowerCase()}
        </span>
        {key && (
          <button type="button" onClick={signOut}>
            Sign out
          </button>
        )}
      </div>
    </header>
  );
}

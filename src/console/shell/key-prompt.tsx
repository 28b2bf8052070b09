import { type ReactNode, useState } from "react";
import { signIn } from "../client/key.ts";
import { Checkbox, Input } from "../ui/fields.tsx";
import { Notice } from "../ui/states.tsx";
import logo from "./logo.svg";

export function KeyPrompt({ keyWasRefused }: { keyWasRefused: boolean }): ReactNode {
  const [key, setKey] = useState("");
  const [remember, setRemember] = useState(false);
  return (
    <main className="console key-prompt">
      <form className="panel form" action={() => signIn(key.trim(), remember)}>
        <h1 className="brand">
          <img src={logo} alt="" /> Cascata
        </h1>
        {keyWasRefused ? (
          <Notice tone="bad">That key is unknown or has been revoked.</Notice>
        ) : (
          <p>This server needs an API key.</p>
        )}
        <Input
          label="API key"
          type="password"
          autoComplete="current-password"
          // Anything else cannot go into a header, and would look like a network fault.
          pattern="\s*[!-~]+\s*"
          title="A key has no spaces or accents."
          required
          autoFocus
          value={key}
          onChange={setKey}
        />
        <Checkbox label="Remember it on this computer" value={remember} onChange={setRemember} />
        <button className="primary">Sign in</button>
        <p className="note">
          An administrator makes one with <code>cascata keys create NAME --role operator</code>
        </p>
      </form>
    </main>
  );
}

import { type ReactNode, useState } from "react";
import { noteChange } from "../client/changes.ts";
import { describeError } from "../client/http.ts";
import { useCaller } from "../shell/session.tsx";
import { counted, fixed } from "../text/numbers.ts";
import type { Outcome } from "../ui/form.tsx";
import { Notice } from "../ui/states.tsx";
import { DropZone } from "./drop-zone.tsx";
import { type Problem, Problems } from "./problems.tsx";
import { DeckSettings, ReadingSettings, type Settings } from "./reading-settings.tsx";

/** Above what any server can be set to take. The server judges the rest; this only keeps the tab alive. */
const MAX_BYTES = 256 * 2 ** 20;

export type FileInput = Settings & { name: string; base64: string };

interface Props {
  label: string;
  hint: string;
  /** Fields that come before the reading settings. */
  fields?: ReactNode;
  /** Offers the settings for a DESSEM deck. */
  takesDecks?: boolean;
  send: (file: FileInput) => PromiseLike<Outcome>;
}

type State =
  | { step: "waiting" }
  | { step: "sending"; name: string }
  | { step: "refused"; reason: string; file?: FileInput; problems?: readonly Problem[] };

function readBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** Sends a file's bytes as they are, shows why it was refused, and sends it again under other settings. */
export function Upload({ label, hint, fields, takesDecks, send }: Props): ReactNode {
  const [settings, setSettings] = useState<Settings>({});
  const [state, setState] = useState<State>({ step: "waiting" });
  const { mayOperate } = useCaller();
  if (!mayOperate) return <p className="note padded">Uploading needs a key with the operator role.</p>;

  const refuse = (reason: string): void => setState({ step: "refused", reason });

  async function submit(file: FileInput): Promise<void> {
    setState({ step: "sending", name: file.name });
    const { problems = [], error } = await send({ ...file, ...settings });
    noteChange();
    if (!error && problems.length === 0) {
      // A setting made for one file would silently misread the next.
      setSettings({});
      return setState({ step: "waiting" });
    }
    const reason = error
      ? describeError(error)
      : `${file.name} has ${counted(problems.length, "problem")}, and nothing was stored.`;
    setState({ step: "refused", reason, file, problems });
  }

  async function take(files: File[]): Promise<void> {
    if (files.length === 0) return;
    if (files.length > 1) return refuse("Drop one file at a time.");
    const [{ name, size }] = files;
    if (size > MAX_BYTES)
      return refuse(`${name} has ${fixed(size / 2 ** 20)} MB, more than the server takes.`);
    setState({ step: "sending", name });
    const base64 = await readBase64(files[0]).catch(() => undefined);
    if (base64 === undefined)
      return refuse(
        `${name} could not be read. Is it open in another program? A folder must be zipped first.`,
      );
    await submit({ name, base64 });
  }

  const refused = state.step === "refused" ? state : undefined;
  return (
    <div className="form">
      <DropZone label={label} hint={hint} disabled={state.step === "sending"} onFiles={take} />
      <div className="fields">
        {fields}
        <ReadingSettings settings={settings} onChange={setSettings} />
        {refused?.file && (
          <button type="button" onClick={() => submit(refused.file!)}>
            Read it again
          </button>
        )}
      </div>
      {takesDecks && <DeckSettings settings={settings} onChange={setSettings} />}
      {state.step === "sending" && <Notice tone="info">Reading {state.name}…</Notice>}
      {refused && <Notice tone="bad">{refused.reason}</Notice>}
      {refused?.problems?.[0] && <Problems label="Problems" problems={refused.problems} />}
    </div>
  );
}

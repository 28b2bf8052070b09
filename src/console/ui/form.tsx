import { type FormEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { CombinedError } from "urql";
import { noteChange } from "../client/changes.ts";
import { describeError } from "../client/http.ts";
import { type Problem, Problems } from "../files/problems.tsx";
import { counted } from "../text/numbers.ts";
import { Notice } from "./states.tsx";

/** What came of a change. With neither an error nor problems, it was made. */
export interface Outcome {
  problems?: readonly Problem[];
  error?: CombinedError;
}

interface FormProps {
  /** The text of the button that sends it. */
  action: string;
  send: () => PromiseLike<Outcome>;
  onDone?: () => void;
  disabled?: boolean;
  /** Beside that button. */
  tools?: ReactNode;
  children: ReactNode;
}

/** Sends one change at a time, and shows why it was refused. */
export function Form({ action, send, onDone, disabled, tools, children }: FormProps): ReactNode {
  const [sending, setSending] = useState(false);
  const [{ error, problems = [] }, setOutcome] = useState<Outcome>({});

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault();
    event.stopPropagation();
    setSending(true);
    const outcome = await send();
    setSending(false);
    setOutcome(outcome);
    noteChange();
    if (!outcome.error && !outcome.problems?.length) onDone?.();
  }

  return (
    <form className="form" onSubmit={submit}>
      {children}
      {error && <Notice tone="bad">{describeError(error)}</Notice>}
      {problems.length > 0 && (
        <>
          <Notice tone="bad">
            The result has {counted(problems.length, "problem")}, and nothing was stored.
          </Notice>
          <Problems label="Problems" problems={problems} />
        </>
      )}
      <div className="actions">
        <button className="primary" disabled={sending || disabled}>
          {action}
        </button>
        {tools}
      </div>
    </form>
  );
}

function Modal({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} className="panel" aria-labelledby={id} onClose={onClose}>
      <header>
        <h2 id={id}>{title}</h2>
      </header>
      {children}
    </dialog>
  );
}

interface DialogProps extends Omit<FormProps, "tools"> {
  /** The text of the button that opens it. */
  label: string;
  title: string;
  /** Fills the fields afresh. */
  onOpen?: () => void;
}

/** A button that opens a form over the page. */
export function FormDialog({ label, title, onOpen, onDone, ...form }: DialogProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  function close(): void {
    setOpen(false);
    // The page takes no focus until the dialog has gone.
    setTimeout(() => opener.current?.focus());
  }
  const cancel = (
    <button type="button" onClick={close}>
      Cancel
    </button>
  );
  return (
    <>
      <button
        ref={opener}
        type="button"
        aria-haspopup="dialog"
        onClick={() => {
          onOpen?.();
          setOpen(true);
        }}
      >
        {label}
      </button>
      {isOpen && (
        <Modal title={title} onClose={close}>
          <Form
            {...form}
            tools={cancel}
            onDone={() => {
              close();
              onDone?.();
            }}
          />
        </Modal>
      )}
    </>
  );
}

export const splitTags = (text: string): string[] => text.split(",").flatMap((tag) => tag.trim() || []);

/** What turns the old tags into those of a text field. A tag that holds a comma stays if the text still has it. */
export function tagChanges(old: readonly string[], text: string): { add: string[]; remove: string[] } {
  const kept = old.filter((tag) => tag.includes(",") && text.includes(tag));
  const wanted = [...kept, ...splitTags(kept.reduce((rest, tag) => rest.replace(tag, ""), text))];
  return {
    add: wanted.filter((tag) => !old.includes(tag)),
    remove: old.filter((tag) => !wanted.includes(tag)),
  };
}

import { type DragEvent, type ReactNode, useState } from "react";

interface Props {
  label: string;
  hint: string;
  disabled: boolean;
  onFiles: (files: File[]) => void;
}

export function DropZone({ label, hint, disabled, onFiles }: Props): ReactNode {
  const [over, setOver] = useState(false);

  function onDrop(event: DragEvent): void {
    event.preventDefault();
    setOver(false);
    if (!disabled) onFiles([...event.dataTransfer.files]);
  }

  return (
    <label
      className={`drop-zone ${over ? "over" : ""}`}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={onDrop}
    >
      <strong>{label}</strong>
      <span className="note">{hint}</span>
      <input
        type="file"
        className="unseen"
        disabled={disabled}
        onChange={({ target }) => {
          onFiles([...target.files!]);
          // Otherwise choosing the same file again, once mended, is not a change.
          target.value = "";
        }}
      />
    </label>
  );
}

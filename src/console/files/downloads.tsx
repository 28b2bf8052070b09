import { type ReactNode, useState } from "react";
import { client, describeError } from "../client/http.ts";
import { type Enum, graphql, type ResultOf } from "../client/graphql.ts";
import type { CombinedError } from "urql";

const FileFields = graphql(`
  fragment FileFields on File {
    name
    mediaType
    base64
  }
`);

const CaseFile = graphql(
  `
    query CaseFile($id: ID!, $format: CaseFormat!) {
      revision(id: $id) {
        file(format: $format) {
          ...FileFields
        }
      }
    }
  `,
  [FileFields],
);

const ScheduleFile = graphql(
  `
    query ScheduleFile(
      $id: ID!
      $format: ScheduleFormat!
      $decimalSeparator: DecimalSeparator!
      $wholeGrid: Boolean
    ) {
      run(id: $id) {
        schedule {
          file(format: $format, decimalSeparator: $decimalSeparator, wholeGrid: $wholeGrid) {
            ...FileFields
          }
        }
      }
    }
  `,
  [FileFields],
);

type FileData = ResultOf<typeof FileFields>;
type Fetch = () => PromiseLike<{ file?: FileData; error?: CombinedError }>;

function save({ name, mediaType, base64 }: FileData): void {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const href = URL.createObjectURL(new Blob([bytes], { type: mediaType }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

interface Props {
  label: string;
  files: Record<string, Fetch>;
}

function Downloads({ label, files }: Props): ReactNode {
  const [pending, setPending] = useState<string>();
  const [failure, setFailure] = useState<string>();

  async function download(kind: string): Promise<void> {
    if (pending) return;
    setPending(kind);
    const { file, error } = await files[kind]();
    setPending(undefined);
    setFailure(error && describeError(error));
    if (file) save(file);
  }

  return (
    <div className="tools" role="group" aria-label={label}>
      {failure && (
        <span className="bad" role="alert">
          {failure}
        </span>
      )}
      <span className="note">{pending ? "Preparing the file…" : label}</span>
      {Object.keys(files).map((kind) => (
        <button key={kind} type="button" aria-disabled={pending !== undefined} onClick={() => download(kind)}>
          {kind}
        </button>
      ))}
    </div>
  );
}

export function CaseDownloads({ revisionId: id }: { revisionId: string }): ReactNode {
  function as(format: Enum<"CaseFormat">): Fetch {
    return () =>
      client
        .query(CaseFile, { id, format })
        .then(({ data, error }) => ({ file: data?.revision?.file, error }));
  }
  return <Downloads label="Download case" files={{ JSON: as("JSON"), Workbook: as("WORKBOOK") }} />;
}

/** `wholeGrid` asks for every line's flow and every bus's price, however many. */
export function ScheduleDownloads({ runId: id, wholeGrid }: { runId: string; wholeGrid?: true }): ReactNode {
  function as(format: Enum<"ScheduleFormat">, decimalSeparator: Enum<"DecimalSeparator"> = "POINT"): Fetch {
    return () =>
      client
        .query(ScheduleFile, { id, format, decimalSeparator, wholeGrid })
        .then(({ data, error }) => ({ file: data?.run?.schedule?.file, error }));
  }
  const tables = { Workbook: as("WORKBOOK"), CSV: as("CSV"), "CSV, decimal comma": as("CSV", "COMMA") };
  return wholeGrid ? (
    <Downloads label="Download with every line and bus" files={tables} />
  ) : (
    <Downloads label="Download schedule" files={{ JSON: as("JSON"), ...tables, DESSEM: as("DESSEM") }} />
  );
}

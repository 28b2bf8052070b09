import type { ReactNode } from "react";
import { describeError } from "../client/http.ts";
import type { Loading } from "../client/use-data.ts";

interface NoticeProps {
  tone: "bad" | "warn" | "good" | "info";
  title?: string;
  children?: ReactNode;
}

export function Notice({ tone, title, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {title && <strong>{title} </strong>}
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Waiting({ children = "Loading…" }: { children?: ReactNode }): ReactNode {
  return (
    <div className="empty waiting" role="status">
      {children}
    </div>
  );
}

interface LoadedProps<Data> {
  from: Loading<Data>;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data once there is any, and its failure beside whatever data is left. */
export function Loaded<Data>({
  from: { data, error, fetching, reload },
  children,
}: LoadedProps<Data>): ReactNode {
  return (
    <>
      {error && (
        <Notice tone="bad" title={data ? "This may be out of date." : "This could not be loaded."}>
          {describeError(error)}{" "}
          <button type="button" disabled={fetching} onClick={reload}>
            Try again
          </button>
        </Notice>
      )}
      {data ? children(data) : !error && <Waiting />}
    </>
  );
}

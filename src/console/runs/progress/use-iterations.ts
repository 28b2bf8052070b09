import { useEffect, useState } from "react";
import { noteChange } from "../../client/changes.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { follow } from "../../client/socket.ts";

const RunEvents = graphql(`
  subscription RunEvents($runId: ID!, $after: Int!) {
    runEvents(runId: $runId, after: $after) {
      __typename
      sequence
      ... on IterationEvent {
        stage
        iteration
        step
        createdAt
        elapsedSeconds
        dualValue
        lowerBound
        bestCost
        subgradientNorm
        maxMismatch
        multipliers(kinds: [ENERGY]) {
          name
          values
        }
      }
    }
  }
`);

export type Iteration = Extract<ResultOf<typeof RunEvents>["runEvents"], { __typename: "IterationEvent" }>;

/** Events come faster than charts are worth drawing. */
const DRAW_EVERY_MS = 250;

interface Stream {
  /** Of the latest attempt. */
  iterations: Iteration[];
  /** The run's last event has come. */
  complete: boolean;
  refusal?: string;
}

/** Replays a run from its first event and follows it, resuming after the last one seen if the link drops. */
export function useIterations(runId: string): Stream {
  const [shown, show] = useState<Stream>({ iterations: [], complete: false });

  useEffect(() => {
    const stream: Stream = { iterations: [], complete: false };
    let after = 0;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function draw(): void {
      clearTimeout(timer);
      timer = undefined;
      show({ ...stream, iterations: [...stream.iterations] });
    }

    const stop = follow(RunEvents, {
      variables: () => ({ runId, after }),
      onResult({ runEvents: event }) {
        after = event.sequence;
        stream.refusal = undefined;
        if (event.__typename === "StartedEvent") stream.iterations = [];
        if (event.__typename === "IterationEvent") stream.iterations.push(event);
        timer ??= setTimeout(draw, DRAW_EVERY_MS);
        if (event.__typename !== "FinishedEvent") return;
        stream.complete = true;
        stop();
        draw();
        noteChange();
      },
      onRefusal(message) {
        stream.refusal = message;
        draw();
      },
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [runId]);

  return shown;
}

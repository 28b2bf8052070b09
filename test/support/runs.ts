import assert from "node:assert/strict";

// Operations on runs, for any client of test/support/client.ts.

export const IMPORT = "mutation ($document: String!) { importScenario(document: $document) { id } }";
export const START =
  "mutation ($id: ID!, $options: SolveOptions) { startRun(scenarioId: $id, options: $options) { id } }";
export const CANCEL = "mutation ($id: ID!) { cancelRun(id: $id) { status } }";
const RUN_FIELDS = "status stopReason message schedule { totalCost lowerBound gap document }";
export const RUN = `query ($id: ID!) { run(id: $id) { ${RUN_FIELDS} } }`;
export const EVENTS = `subscription ($id: ID!) {
  runEvents(runId: $id) {
    type: __typename
    sequence
    ... on StartedEvent { attempt }
    ... on IterationEvent { stage iteration bestCost }
    ... on FinishedEvent { run { ${RUN_FIELDS} } }
  }
}`;

export async function importCase(api, source, caller?) {
  return (await api.query(IMPORT, { document: JSON.stringify(source) }, caller)).importScenario.id;
}

export async function startRun(api, scenarioId, options?, caller?) {
  return (await api.query(START, { id: scenarioId, options }, caller)).startRun.id;
}

/** Follows a run over graphql-ws. */
export const follow = (api, runId, caller?) => followWith(EVENTS, api, runId, caller);

/** Without the schedule's document, for which a server would start a process. */
export const followStatus = (api, runId) => followWith(EVENTS.replace(" document", ""), api, runId);

function followWith(query, api, runId, caller?) {
  const subscription = api.subscribe(query, { id: runId }, caller);
  const events = [];

  /** Reads on to the next event that fits, or to the end. */
  async function until(fits) {
    for (let next = await subscription.next(); !next.done; next = await subscription.next()) {
      events.push(next.value.runEvents);
      if (fits(events.at(-1))) return events.at(-1);
    }
  }

  /** Reads to the end, and checks that the run ended once, with no hole or repeat in its events. */
  async function toEnd() {
    await until(() => false);
    assert.deepEqual(
      events.map(({ sequence }) => sequence),
      events.map((_, index) => index + 1),
    );
    assert.deepEqual(
      events.filter(({ type }) => type === "FinishedEvent"),
      [events.at(-1)],
    );
    const attempts = events.filter(({ type }) => type === "StartedEvent").map(({ attempt }) => attempt);
    return { ...events.at(-1).run, attempts, events };
  }

  return { until, toEnd };
}

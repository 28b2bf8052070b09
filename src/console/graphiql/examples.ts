const withVariables = (variables: object): string => JSON.stringify(variables, null, 2);

/** The tabs that GraphiQL first opens with. In order, they go from a scenario to its dispatch. */
export const examples = [
  {
    query: `# The other tabs start a run, follow it and read its schedule.
# Copy a scenario's id from here into the variables of StartRun.
query Scenarios {
  scenarios(first: 10) {
    nodes {
      id
      name
      runs(first: 3) {
        nodes {
          id
          status
        }
      }
    }
  }
}
`,
  },
  {
    query: `mutation StartRun($scenarioId: ID!) {
  startRun(scenarioId: $scenarioId, options: { gap: 0.001, timeLimitSeconds: 120 }) {
    id
    status
  }
}
`,
    variables: withVariables({ scenarioId: "" }),
  },
  {
    query: `# Replays the run's events, follows it live, and ends with it.
subscription FollowRun($runId: ID!) {
  runEvents(runId: $runId) {
    sequence
    ... on IterationEvent {
      stage
      iteration
      lowerBound
      bestCost
    }
    ... on FinishedEvent {
      run {
        id
        status
        message
      }
    }
  }
}
`,
    variables: withVariables({ runId: "" }),
  },
  {
    query: `query Dispatch($runId: ID!) {
  run(id: $runId) {
    schedule {
      totalCost
      gap
      subsystems(window: { fromPeriod: 1, toPeriod: 3 }) {
        name
        demandMw
        hydroMw
        thermalMw
        marginalCost
      }
    }
  }
}
`,
    variables: withVariables({ runId: "" }),
  },
];

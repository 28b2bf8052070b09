import { CaseFrame } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";

export const RunFields = graphql(
  `
    fragment RunFields on Run {
      id
      number
      status
      stopReason
      message
      actor
      tags
      variation
      prunedAt
      createdAt
      elapsedSeconds
      lowerBound
      scenario {
        id
        name
      }
      study {
        id
        name
        revision {
          number
        }
      }
      revision {
        number
        case {
          ...CaseFrame
        }
      }
      schedule {
        totalCost
        operatingCost
        gap
        cost {
          fuel
          startup
          deficit
          penalty
          contracts
          future
        }
      }
    }
  `,
  [CaseFrame],
);

/** What lists and comparisons show of a run. */
export type RunSummary = ResultOf<typeof RunFields>;

export const RunQuery = graphql(
  `
    query Run($id: ID!) {
      run(id: $id) {
        ...RunFields
        attempt
        cancelRequested
        solverVersion
        warnings
        revision {
          case {
            subsystems {
              name
            }
            storages {
              name
            }
            grid {
              busCount
            }
          }
        }
        options {
          gap
          timeLimitSeconds
          stopWhenStalled
          recovery
          recoveryTolerance
          recoveryStart
          relaxZonesInDual
        }
        stages {
          stage
          iterations
          seconds
          stopReason
        }
        conflicts {
          kind
          name
          periods
          message
        }
      }
    }
  `,
  [RunFields],
);

export type Run = NonNullable<ResultOf<typeof RunQuery>["run"]>;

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
        revision {
          case {
            subsystems {
              name
            }
          }
        }
        options {
          gap
          timeLimitSeconds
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
        schedule {
          verification {
            feasible
            intact
            violationCount
            violations(limit: 100) {
              item
              period
              message
            }
          }
        }
      }
    }
  `,
  [RunFields],
);

export type Run = NonNullable<ResultOf<typeof RunQuery>["run"]>;

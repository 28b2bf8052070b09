import { graphql } from "../../client/graphql.ts";
import { PageFields } from "../../ui/paging.tsx";

export const GridSize = graphql(`
  query GridSize($id: ID!) {
    revision(id: $id) {
      case {
        grid {
          busCount
          lineCount
          overloadCost
          links {
            name
            from
            to
            minMw
            maxMw
          }
        }
      }
    }
  }
`);

export const CaseLines = graphql(
  `
    query CaseLines(
      $id: ID!
      $filter: LineFilter!
      $first: Int!
      $after: String
      $last: Int
      $before: String
    ) {
      revision(id: $id) {
        case {
          grid {
            lines(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
              totalCount
              pageInfo {
                ...PageFields
              }
              nodes {
                name
                from
                to
                reactance
                maxMw
                inService
              }
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

export const CaseBuses = graphql(
  `
    query CaseBuses(
      $id: ID!
      $filter: BusFilter!
      $first: Int!
      $after: String
      $last: Int
      $before: String
    ) {
      revision(id: $id) {
        case {
          grid {
            buses(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
              totalCount
              pageInfo {
                ...PageFields
              }
              nodes {
                name
                subsystem
                demandMw
              }
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

export const ItemsAtBuses = graphql(`
  query ItemsAtBuses($id: ID!) {
    revision(id: $id) {
      case {
        thermalUnits {
          name
          bus
        }
        renewables {
          name
          bus
        }
        storages {
          name
          bus
        }
        contracts {
          name
          bus
        }
        channels {
          name
          pump {
            bus
          }
        }
        reservoirs {
          name
          plant {
            buses {
              bus
            }
          }
        }
        grid {
          links {
            name
            from
            to
          }
        }
      }
    }
  }
`);

import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { Link } from "wouter";
import type { RevisionView } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { Swatch } from "../charts/legend.tsx";
import { counted, figure, fixed } from "../text/numbers.ts";
import { matches } from "../text/words.ts";
import { Input } from "../ui/fields.tsx";
import { Panel } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { useAddress } from "../ui/use-address.ts";
import { BOX, type Cascade, layOutCascades, type Reach } from "./cascade-layout.ts";
import { capacityMw, PlantSize, unitCount } from "./plant-size.ts";

const Rivers = graphql(
  `
    query Rivers($id: ID!) {
      revision(id: $id) {
        case {
          reservoirs {
            name
            initialVolumeHm3
            minVolumeHm3
            maxVolumeHm3
            downstream {
              reservoir
              travelHours
            }
            plant {
              subsystem
              ...PlantSize
            }
          }
          channels {
            name
            from
            to
            travelHours
            pump {
              subsystem
            }
          }
        }
      }
    }
  `,
  [PlantSize],
);

type Case = NonNullable<ResultOf<typeof Rivers>["revision"]>["case"];
type Reservoir = Case["reservoirs"][number];
type Waterway = Reach & { channel?: string };
type PlantHref = (name: string) => string;

/** A wide cascade shrinks to this share of its size to fit, and past that it scrolls. */
const LEAST_SCALE = 0.8;

function waterways({ reservoirs, channels }: Case): Waterway[] {
  return [
    ...reservoirs.flatMap(({ name, downstream }) =>
      downstream
        ? { from: name, to: downstream.reservoir, label: `${figure(downstream.travelHours)} h` }
        : [],
    ),
    ...channels.map(({ name, from, to, travelHours, pump }) => ({
      from,
      to,
      channel: name,
      label: `${pump ? "pump " : ""}${figure(travelHours)} h`,
    })),
  ];
}

function Box({ reservoir, plantHref }: { reservoir: Reservoir; plantHref: PlantHref }): ReactNode {
  const { name, plant, initialVolumeHm3, minVolumeHm3, maxVolumeHm3 } = reservoir;
  const storageHm3 = maxVolumeHm3[0] - minVolumeHm3[0];
  const full =
    storageHm3 > 0 ? Math.max(0, Math.min((initialVolumeHm3 - minVolumeHm3[0]) / storageHm3, 1)) : 0;

  const box = (
    <>
      <title>{`${name}: starts at ${figure(initialVolumeHm3)} hm³, between ${figure(minVolumeHm3[0])} and ${figure(maxVolumeHm3[0])} hm³`}</title>
      <rect className={plant ? "box" : "box no-plant"} {...BOX} rx={3} />
      <rect className="level" x={1} y={BOX.height - 4} width={(BOX.width - 2) * full} height={3} />
      <foreignObject {...BOX}>
        <p className="name">{name}</p>
        <p>{plant ? `${fixed(capacityMw(plant))} MW · ${counted(unitCount(plant), "unit")}` : "No plant"}</p>
      </foreignObject>
    </>
  );
  return plant?.unitGroups[0] ? <Link href={plantHref(name)}>{box}</Link> : box;
}

function Diagram({
  cascade,
  plantHref,
  found,
}: {
  found: Set<string>;
  cascade: Cascade<Reservoir, Waterway>;
  plantHref: PlantHref;
}): ReactNode {
  const { width, height, nodes, links } = cascade;
  const lowest = nodes.reduce((a, b) => (b.y > a.y ? b : a));
  return (
    <svg
      className="cascade"
      viewBox={`0 0 ${width} ${height}`}
      style={{ width, minWidth: width * LEAST_SCALE }}
      role="group"
      aria-label={`Cascade down to ${lowest.name}`}
    >
      {links.map(({ path, channel }, i) => (
        <path key={i} className={channel ? "channel" : undefined} d={path} />
      ))}
      {links.map(({ from, to, x, y, label, channel }, i) => (
        <text key={i} className={channel ? "travel warn" : "travel"} x={x} y={y + 3}>
          <title>{`${channel ? `${channel}: ` : ""}${from} → ${to}`}</title>
          {label}
        </text>
      ))}
      {nodes.map((node) => (
        <g
          key={node.name}
          className={found.has(node.name) ? "found" : undefined}
          transform={`translate(${node.x - BOX.width / 2} ${node.y - BOX.height / 2})`}
        >
          <Box reservoir={node} plantHref={plantHref} />
        </g>
      ))}
    </svg>
  );
}

function Diagrams({ system, plantHref }: { system: Case; plantHref: PlantHref }): ReactNode {
  const cascades = useMemo(() => layOutCascades(system.reservoirs, waterways(system)), [system]);
  const [{ search = "" }, change] = useAddress();
  const found = new Set(
    search.trim() ? system.reservoirs.map(({ name }) => name).filter((name) => matches(name, search)) : [],
  );
  const shown = cascades.filter(({ nodes }) => !search.trim() || nodes.some(({ name }) => found.has(name)));
  const board = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Sideways only: the page must not move from under the search field.
    for (const row of board.current?.children ?? []) {
      const box = row.querySelector(".found")?.getBoundingClientRect();
      if (box) row.scrollLeft += box.x - row.getBoundingClientRect().x - row.clientWidth / 2;
    }
  }, [search]);
  if (cascades.length === 0) return <Empty title="This case has no reservoirs" />;
  const key = (
    <div className="legend">
      <span>
        <Swatch color="var(--muted)" /> River, with travel time
      </span>
      <span>
        <Swatch color="var(--thermal)" look="dashed" /> Channel or pump
      </span>
      <span>
        <Swatch color="var(--hydro)" /> Initial share of useful storage
      </span>
    </div>
  );
  return (
    <Panel
      title="Cascades"
      note={`${search.trim() && `${found.size} of `}${counted(system.reservoirs.length, "reservoir")}`}
      tools={
        <>
          {key}
          <Input label="Find" type="search" value={search} onChange={(search) => change({ search })} />
        </>
      }
    >
      <svg className="unseen" aria-hidden>
        <marker id="arrow" viewBox="0 0 6 6" refX={6} refY={3} markerWidth={5} markerHeight={5} orient="auto">
          <path d="M0 0L6 3L0 6z" fill="var(--muted)" />
        </marker>
      </svg>
      {shown.length === 0 && <Empty title="No name matches" />}
      <div ref={board} className="cascades">
        {shown.map((cascade) => (
          <div key={cascade.nodes[0].name}>
            <Diagram cascade={cascade} found={found} plantHref={plantHref} />
          </div>
        ))}
      </div>
    </Panel>
  );
}

export function Cascades({ revisionId, plantHref }: RevisionView & { plantHref: PlantHref }): ReactNode {
  const rivers = useData(Rivers, { id: revisionId }, immutable);
  return (
    <Loaded from={rivers}>
      {({ revision }) => revision && <Diagrams system={revision.case} plantHref={plantHref} />}
    </Loaded>
  );
}

import {
  type KeyboardEvent,
  memo,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from "react";
import { clockName, clockTicks, edgesOf, type Horizon, minutesOf } from "../../text/horizon.ts";
import { useWidth } from "../../ui/use-width.ts";
import { SHADES, stretches, type UnitRow } from "./unit-rows.ts";

const ROW_PX = 16;
/** Only these many rows exist at a time, which is more than the tallest screen shows. */
const WINDOW_ROWS = 160;
const WINDOW_STEP = 20;
const PAGE_ROWS = 25;

const Cells = memo(function Cells({ unit, horizon }: { unit: UnitRow; horizon: Horizon }): ReactNode {
  return stretches(unit, minutesOf(horizon)).map(({ minutes, shade }, i) => (
    <i
      key={i}
      className={shade === "ramp" ? "ramp" : undefined}
      style={{ flexGrow: minutes, opacity: shade === "ramp" ? 1 : shade && 0.2 + (0.8 * shade) / SHADES }}
    />
  ));
});

interface Props {
  units: UnitRow[];
  horizon: Horizon;
  row: number;
  period: number;
  onChoose: (unit: UnitRow, period: number) => void;
}

export function CommitmentMap({ units, horizon, row, period, onChoose }: Props): ReactNode {
  const { periods } = horizon;
  const edges = edgesOf(horizon);
  const [minutes, length] = [minutesOf(horizon), edges[periods]];
  const isEven = minutes.every((each) => each === minutes[0]);
  const [axis, widthPx] = useWidth<HTMLDivElement>();
  const scroller = useRef<HTMLDivElement>(null);
  const [firstRow, setFirstRow] = useState(0);
  const first = Math.max(0, Math.min(firstRow, units.length - WINDOW_ROWS));
  const share = (at: number): string => `${(100 * at) / length}%`;

  useEffect(() => {
    const { scrollTop, clientHeight } = scroller.current!;
    scroller.current!.scrollTop = Math.min(
      Math.max(scrollTop, (row + 1) * ROW_PX - clientHeight),
      row * ROW_PX,
    );
  }, [row]);

  function choose(toRow: number, toPeriod: number): void {
    const within = (value: number, count: number): number => Math.max(0, Math.min(value, count - 1));
    onChoose(units[within(toRow, units.length)], within(toPeriod, periods));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-PAGE_ROWS, 0],
      PageDown: [PAGE_ROWS, 0],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
    }[event.key];
    if (!move || event.altKey) return;
    event.preventDefault();
    choose(row + move[0], period + move[1]);
  }

  function onClick({ clientX }: MouseEvent, clicked: number): void {
    const at = ((clientX - axis.current!.getBoundingClientRect().x) / widthPx) * length;
    choose(clicked, at < 0 ? period : edges.findLastIndex((edge) => edge <= at));
  }

  return (
    <div className="commitment">
      <div className="map-row map-axis" aria-hidden>
        <span>{clockName(horizon)}</span>
        <div ref={axis}>
          {clockTicks(horizon, widthPx / 56).map(({ at, label }) => (
            <span key={at} style={{ left: share(at) }}>
              {label}
            </span>
          ))}
        </div>
      </div>
      <div
        ref={scroller}
        className="map-rows"
        tabIndex={0}
        role="application"
        aria-label="Commitment map. The arrow keys choose a unit and a period."
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) =>
          setFirstRow((Math.floor(currentTarget.scrollTop / ROW_PX / WINDOW_STEP) - 1) * WINDOW_STEP)
        }
      >
        <div style={{ height: units.length * ROW_PX, paddingTop: first * ROW_PX }}>
          {units.slice(first, first + WINDOW_ROWS).map((unit, i) => (
            <div
              key={unit.id}
              className={`map-row ${unit.kind} ${first + i === row ? "chosen" : ""}`}
              style={{ height: ROW_PX }}
              onClick={(event) => onClick(event, first + i)}
            >
              <span title={unit.name}>{unit.name}</span>
              <div className="map-cells">
                <Cells unit={unit} horizon={horizon} />
                {isEven && widthPx / periods >= 6 && (
                  <u style={{ backgroundSize: `${share(minutes[0])} 100%` }} />
                )}
                {first + i === row && period < periods && (
                  <b style={{ left: share(edges[period]), width: share(minutes[period]) }} />
                )}
              </div>
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}

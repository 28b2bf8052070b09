import type { ReactNode } from "react";
import type { Series } from "./plot.ts";

export function Swatch({ color, look }: Pick<Series, "color" | "look">): ReactNode {
  return <i className={`swatch ${look ?? "line"}`} style={{ color }} />;
}

interface Props {
  series: Series[];
  hidden: string[];
  onChange: (hidden: string[]) => void;
}

export function Legend({ series, hidden, onChange }: Props): ReactNode {
  return (
    <div className="legend">
      {series.map(({ name, color, look }) => {
        const shown = !hidden.includes(name);
        return (
          <button
            key={name}
            type="button"
            aria-pressed={shown}
            onClick={() => onChange(shown ? [...hidden, name] : hidden.filter((other) => other !== name))}
          >
            <Swatch color={color} look={look} />
            {name}
          </button>
        );
      })}
    </div>
  );
}

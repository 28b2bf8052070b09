import { Signal } from "../client/signal.ts";

const STORED_AS = "cascata.theme";

export const themes = ["system", "light", "dark"] as const;
type Theme = (typeof themes)[number];

export const theme = new Signal<Theme>(
  themes.find((name) => name === localStorage.getItem(STORED_AS)) ?? "system",
);

document.documentElement.dataset.theme = theme.get();

export function chooseTheme(name: Theme): void {
  localStorage.setItem(STORED_AS, name);
  document.documentElement.dataset.theme = name;
  theme.set(name);
}

import { MediaQuery } from "svelte/reactivity";
import { preferences } from "../api/preferences.svelte.ts";

export type ThemeChoice = "system" | "light" | "dark";

const systemIsDark = new MediaQuery("prefers-color-scheme: dark");

export const theme = {
  get choice(): ThemeChoice {
    return preferences.get<ThemeChoice>("theme", "system");
  },

  set choice(choice: ThemeChoice) {
    preferences.set("theme", choice);
  },

  get dark(): boolean {
    return this.choice === "system" ? systemIsDark.current : this.choice === "dark";
  },
};

const resolved: Record<string, string> = {};

/** A colour token such as `--series-1`, as `rgb(…)` for a canvas. An effect that reads it follows the theme. */
export function themeColour(token: string): string {
  return (resolved[`${token} ${theme.dark}`] ??= measureColour(token));
}

/** A token holds both themes' colours, so only an element that uses it can tell which applies. */
function measureColour(token: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.colorScheme = theme.dark ? "dark" : "light";
  probe.style.color = `var(${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

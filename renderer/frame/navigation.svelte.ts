import { formatRoute, parseRoute, type Route, type View } from "./route.ts";

class Navigation {
  #route = $state.raw(parseRoute(location.hash));
  readonly #left: Partial<Record<View, Route>> = {};

  constructor() {
    addEventListener("hashchange", () => {
      if (location.hash !== formatRoute(this.#route)) this.#arrive(parseRoute(location.hash));
    });
  }

  get route(): Route {
    return this.#route;
  }

  /** With `replace`, Back skips the place that is left. */
  go(route: Route, { replace = false } = {}): void {
    const hash = formatRoute(route);
    if (hash === location.hash) return;
    history[replace ? "replaceState" : "pushState"](null, "", hash);
    this.#arrive(route);
  }

  /** Returns to a view as it was left, or to its top where it is already shown. */
  show(view: View): void {
    const staysOpen = view !== this.#route.view || view === "workbench" || view === "compare";
    this.go((staysOpen && this.#left[view]) || { view });
  }

  openProblem(id: string): void {
    this.go({ view: "workbench", id });
  }

  openRun(id: string): void {
    this.go({ view: "history", id });
  }

  #arrive(route: Route): void {
    this.#left[this.#route.view] = this.#route;
    this.#left[route.view] = route;
    this.#route = route;
  }
}

export const navigation = new Navigation();

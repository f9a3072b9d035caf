import { formatRoute, parseRoute, type Route, type View } from "./route.ts";

class Navigation {
  #route = $state.raw(parseRoute(location.hash));
  readonly #left: Partial<Record<View, Route>> = {};
  #historyProblem: string | undefined;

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
    this.go((staysOpen && this.#left[view]) || this.#top(view));
  }

  openProblem(id: string): void {
    this.go({ view: "workbench", id });
  }

  openRun(id: string): void {
    this.go({ view: "history", id });
  }

  /** The history's top is its list, narrowed as it was. */
  #top(view: View): Route {
    return view === "history" ? { view, problem: this.#historyProblem } : { view };
  }

  #arrive(route: Route): void {
    for (const { view, id, problem } of [this.#route, route]) {
      if (view === "history" && id === undefined) this.#historyProblem = problem;
    }
    this.#left[this.#route.view] = this.#route;
    this.#left[route.view] = route;
    this.#route = route;
  }
}

export const navigation = new Navigation();

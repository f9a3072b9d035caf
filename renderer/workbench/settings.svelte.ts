import { SvelteMap } from "svelte/reactivity";
import type { RunRequest } from "../../main/api/contract.ts";
import { METHOD_NAMES, type MethodName } from "../../solver/model/options.ts";
import type { Parameter, Tensor } from "../../solver/model/problem.ts";
import type { NamedValues, NamedVariables } from "../../solver/result.ts";
import { preferences } from "../api/preferences.svelte.ts";
import { fieldsOf, readFields, type OptionFields } from "./option-fields.ts";

/** All that decides a run of one problem, besides its text. The method and options outlive the window. */
export class Settings {
  /** Overrides of the text's `param` values. */
  readonly parameters = new SvelteMap<string, Tensor>();
  start = $state.raw<NamedVariables>();
  readonly reading = $derived(readFields(this.fields, this.method));
  readonly #id: string;

  constructor(problemId: string) {
    this.#id = problemId;
  }

  get method(): MethodName {
    const stored = preferences.get<string>(`method.${this.#id}`, "");
    return METHOD_NAMES.find((name) => name === stored) ?? "auto";
  }

  set method(method: MethodName) {
    preferences.set(`method.${this.#id}`, method);
  }

  get fields(): OptionFields {
    return preferences.get<OptionFields>(`options.${this.#id}`, {});
  }

  set fields(fields: OptionFields) {
    preferences.set(`options.${this.#id}`, fields);
  }

  adopt({ method = "auto", options = {}, parameters = {}, start }: RunRequest): void {
    this.method = method;
    this.fields = fieldsOf(options);
    this.start = start;
    this.override(parameters);
  }

  copy(other: Settings): void {
    this.method = other.method;
    this.fields = other.fields;
    this.start = other.start;
    this.override(Object.fromEntries(other.parameters));
  }

  /** These overrides, and no others. */
  override(parameters: NamedValues): void {
    this.parameters.clear();
    for (const [name, value] of Object.entries(parameters)) this.parameters.set(name, value);
  }

  /** An override gives way where the user has since changed that `param` in the text, or removed it. */
  yieldToText(before: readonly Parameter[] | undefined, after: readonly Parameter[]): void {
    const written = (parameters: readonly Parameter[], name: string): string | undefined =>
      JSON.stringify(parameters.find((parameter) => parameter.name === name)?.value);
    for (const name of [...this.parameters.keys()]) {
      const now = written(after, name);
      if (now === undefined || (before && now !== written(before, name))) this.parameters.delete(name);
    }
  }

  /** Throws where a field of the options form cannot be read. */
  request(text: string): RunRequest {
    const { options, faults } = this.reading;
    const fault = Object.entries(faults).at(0);
    if (fault) throw new Error(`The option ${fault[0]} needs mending. ${fault[1]}`);
    return { text, method: this.method, options, parameters: Object.fromEntries(this.parameters), start: this.start };
  }
}

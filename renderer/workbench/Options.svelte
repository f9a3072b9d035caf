<!-- @component The options form, generated from the table of options, behind a button. -->
<script lang="ts">
  import { SlidersHorizontal, TriangleAlert } from "lucide";
  import { onMount } from "svelte";
  import { OPTIONS, type MethodName, type OptionName, type OptionOverrides } from "../../solver/model/options.ts";
  import { formatNumber } from "../../solver/numeric/format.ts";
  import { handleCommands, keyOf } from "../frame/commands.ts";
  import Icon from "../ui/Icon.svelte";
  import Popover from "../ui/Popover.svelte";
  import { optionsOf } from "./option-fields.ts";
  import type { Settings } from "./settings.svelte.ts";

  /** `written` holds the text's own `option` statements. */
  let { settings, written, active }: { settings: Settings; written: OptionOverrides; active: boolean } = $props();
  const id = $props.id();

  const METHOD_HELP: Record<MethodName, string> = {
    auto: "chooses for you, and solves again where the proof finds a violation.",
    exchange: "solves finite problems, adding the worst index points each time.",
    smoothing: "is the paper’s entropy smoothing with a Newton inner solver.",
    spg: "is the paper’s smoothing projected gradient method, step for step.",
    grid: "holds the constraints on a fixed grid only. It is there for comparison.",
  };

  const faults = $derived(settings.reading.faults);
  const changed = $derived(Object.keys(settings.reading.options).length + Object.keys(faults).length);

  const fallback = (name: OptionName): number | boolean => written[name] ?? OPTIONS[name].default;

  function set(name: OptionName, text: string): void {
    settings.fields = { ...settings.fields, [name]: text };
  }

  onMount(() => handleCommands({ options: () => active && document.getElementById(id)?.click() }));
</script>

<Popover {id} title={keyOf("options")} class={{ danger: Object.keys(faults).length > 0 }}>
  {#snippet trigger()}
    <Icon icon={Object.keys(faults).length > 0 ? TriangleAlert : SlidersHorizontal} size={14} />Options
    {#if changed > 0}<span class="count" aria-label="{changed} changed">{changed}</span>{/if}
  {/snippet}
  <div class="form" role="group" aria-label="Options">
    <p class="muted"><strong>{settings.method}</strong> {METHOD_HELP[settings.method]}</p>
    {#each optionsOf(settings.method) as name (name)}
      {@const inherited = fallback(name)}
      {@const text = settings.fields[name] ?? ""}
      <div class="option">
        <label class="mono" for="{id}-{name}">{name}</label>
        {#if typeof inherited === "boolean"}
          <input
            id="{id}-{name}"
            type="checkbox"
            aria-describedby="{id}-{name}-help"
            checked={text ? text === "true" : inherited}
            onchange={({ currentTarget: { checked } }) => set(name, checked === inherited ? "" : String(checked))}
          />
        {:else}
          <input
            id="{id}-{name}"
            class="mono"
            autocomplete="off"
            spellcheck="false"
            aria-describedby="{id}-{name}-help"
            aria-invalid={name in faults}
            placeholder={formatNumber(inherited)}
            value={text}
            oninput={({ currentTarget }) => set(name, currentTarget.value)}
          />
        {/if}
        <p id="{id}-{name}-help" class={name in faults ? "field-error" : "muted small"}>
          {faults[name] ?? OPTIONS[name].help.replaceAll("`", "")}
          {#if name in written && !text}<em>Set in the text.</em>{/if}
        </p>
      </div>
    {/each}
    <div class="row">
      <span class="muted small spacer">A blank field keeps the value shown in it.</span>
      <button type="button" disabled={changed === 0} onclick={() => (settings.fields = {})}>Reset all</button>
    </div>
  </div>
</Popover>

<style>
  .count {
    min-width: 17px;
    border-radius: 9px;
    background: var(--accent-soft);
    color: var(--accent);
    font-size: 11px;
  }

  .form {
    display: grid;
    gap: 8px;
    width: 520px;
    padding: 10px 12px;
  }

  strong {
    color: var(--text);
    font-weight: 600;
  }

  .option {
    display: grid;
    grid-template-columns: 122px 92px 1fr;
    align-items: center;
    gap: 10px;
    line-height: 1.35;
  }

  [type="checkbox"] {
    justify-self: start;
    margin: 6px 0;
  }
</style>

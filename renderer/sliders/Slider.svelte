<script lang="ts">
  import NumberField from "./NumberField.svelte";
  import { defaultRange, including, stepOf, valueAt, type SliderRange } from "./range.ts";

  interface Props {
    name: string;
    /** The value in the text, and the one in force. */
    written: number;
    value: number;
    whole: boolean;
    onmove: (value: number) => void;
  }

  let { name, written, value, whole, onmove }: Props = $props();

  /** A new value from elsewhere replaces what could not be read, and with it the complaint. */
  let fault = $derived<string | null>((void value, null));
  let chosen = $state.raw<SliderRange>();
  const range = $derived(including(chosen ?? defaultRange(written, whole), value));
  const step = $derived(stepOf(range, whole));

  function move(to: number): void {
    if (whole && !Number.isInteger(to)) throw new Error(`${name} must be a whole number.`);
    // A range that a value has stretched stays so, or it would shrink under the moving thumb.
    if (to < range.low || to > range.high || value === range.low || value === range.high) chosen = including(range, to);
    fault = null;
    onmove(to);
  }

  function setRange(low: number, high: number): void {
    if (!(low < high && Number.isFinite(high - low))) throw new Error("The left end must be less than the right.");
    chosen = whole ? { low: Math.floor(low), high: Math.ceil(high) } : { low, high };
    if (value < chosen.low || value > chosen.high) onmove(value < chosen.low ? chosen.low : chosen.high);
  }

  const onfault = (found: string | null): unknown => (fault = found);
</script>

<span class="mono truncate" class:moved={value !== written} title={name}>{name}</span>
<NumberField label="Value of {name}" {value} onchange={move} {onfault} />
<NumberField label="Least {name}" faint value={range.low} onchange={(low) => setRange(low, range.high)} {onfault} />
<input
  type="range"
  aria-label={name}
  aria-valuetext={String(value)}
  min={Math.floor(range.low / step + 1e-9)}
  max={Math.ceil(range.high / step - 1e-9)}
  value={Math.round(value / step)}
  oninput={({ currentTarget }) => move(valueAt(currentTarget.valueAsNumber, step, range))}
/>
<NumberField
  label="Greatest {name}"
  faint
  value={range.high}
  onchange={(high) => setRange(range.low, high)}
  {onfault}
/>
{#if fault}<p class="field-error" role="alert">{fault}</p>{/if}

<style>
  .moved {
    color: var(--accent);
    font-weight: 700;
  }

  input {
    width: 100%;
    margin: 0;
  }

  p {
    grid-column: 1 / -1;
  }
</style>

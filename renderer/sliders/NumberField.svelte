<!-- @component A number that is typed, and read with the care that the language takes. -->
<script lang="ts">
  import { readNumber } from "../../solver/language/values.ts";
  import { formatNumber } from "../../solver/numeric/format.ts";
  import { messageOf } from "../ui/toasts.svelte.ts";

  interface Props {
    label: string;
    value: number;
    /** It may throw, to refuse the number. */
    onchange: (value: number) => void;
    onfault: (fault: string | null) => void;
    faint?: boolean;
  }

  let { label, value, onchange, onfault, faint = false }: Props = $props();

  const written = $derived(formatNumber(value, 12));
  /** A new value from elsewhere replaces what could not be read. */
  let refused = $derived<string | null>((void value, null));

  function read({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    try {
      const number = readNumber(currentTarget.value);
      if (!Number.isFinite(number)) throw new Error("It must be finite.");
      if (currentTarget.value !== written) onchange(number);
      refused = null;
      onfault(null);
    } catch (error) {
      refused = currentTarget.value;
      onfault(messageOf(error));
    }
  }
</script>

<input
  class="mono"
  class:faint
  aria-label={label}
  title={label}
  aria-invalid={refused !== null}
  autocomplete="off"
  spellcheck="false"
  value={refused ?? written}
  onchange={read}
/>

<style>
  input {
    field-sizing: content;
    min-width: 100%;
    max-width: 170px;
    min-height: 24px;
    padding: 0 6px;
    text-align: right;
    text-overflow: ellipsis;
  }

  .faint {
    padding: 0 2px;
    background: none;
    color: var(--text-muted);
    font-size: 11px;
    text-align: center;
  }

  .faint:not(:hover, [aria-invalid="true"]) {
    border-color: transparent;
  }
</style>

<!-- @component A run's status or a proof's verdict, as an icon and a word. -->
<script lang="ts">
  import Icon from "./Icon.svelte";
  import { LOOKS, type StatusOrVerdict } from "./tones.ts";

  interface Props {
    of: StatusOrVerdict;
    label?: string;
    /** For a verdict, the status of its run. Only a solved run has anything in green. */
    status?: StatusOrVerdict;
  }

  let { of, label = of, status = "solved" }: Props = $props();

  const { tone, icon } = $derived(LOOKS[of]);
</script>

<span data-tone={tone === "good" && status !== "solved" ? "neutral" : tone}><Icon {icon} size={13} />{label}</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 4px;
    padding: 1px 8px 1px 6px;
    border-radius: 99px;
    background: var(--tone-soft);
    color: var(--tone);
    font-size: var(--text-small);
    font-weight: 550;
    vertical-align: middle;
  }
</style>

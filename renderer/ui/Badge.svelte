<!-- @component A run's status or a proof's verdict, as an icon and a word. -->
<script lang="ts">
  import Icon from "./Icon.svelte";
  import { LOOKS, type Outcome } from "./tones.ts";

  let { of, label = of }: { of: Outcome; label?: string } = $props();
</script>

<span data-tone={LOOKS[of].tone}><Icon icon={LOOKS[of].icon} size={13} />{label}</span>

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

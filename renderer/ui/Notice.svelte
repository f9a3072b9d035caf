<!-- @component A message in place. A bad one is announced at once. -->
<script lang="ts">
  import { Info, TriangleAlert } from "lucide";
  import type { Snippet } from "svelte";
  import Icon from "./Icon.svelte";
  import type { Tone } from "./tones.ts";

  let { tone = "bad", children, actions }: { tone?: Tone; children: Snippet; actions?: Snippet } = $props();
</script>

<div class="notice" data-tone={tone} role={tone === "bad" ? "alert" : "status"}>
  <span class="sign"><Icon icon={tone === "bad" || tone === "warn" ? TriangleAlert : Info} /></span>
  <div class="words">{@render children()}</div>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px 8px;
    padding: 7px 10px;
    border-radius: var(--radius);
    background: var(--tone-soft);
  }

  .sign {
    display: flex;
    color: var(--tone);
  }

  .words {
    flex: 1 1 180px;
    overflow-wrap: anywhere;
  }
</style>

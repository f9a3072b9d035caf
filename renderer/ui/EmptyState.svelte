<script lang="ts">
  import type { IconNode } from "lucide";
  import type { Snippet } from "svelte";
  import Icon from "./Icon.svelte";

  interface Props {
    icon: IconNode;
    title: string;
    children?: Snippet;
    actions?: Snippet;
  }

  let { icon, title, children, actions }: Props = $props();
</script>

<div class="empty">
  <span class="picture"><Icon {icon} size={22} /></span>
  <h2>{title}</h2>
  {#if children}<p class="muted">{@render children()}</p>{/if}
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    place-content: center;
    justify-items: center;
    gap: 6px;
    height: 100%;
    padding: 32px 24px;
    text-align: center;
  }

  .picture {
    display: flex;
    margin-bottom: 6px;
    padding: 12px;
    border-radius: 14px;
    background: var(--accent-soft);
    color: var(--accent);
  }

  p {
    max-width: 44ch;
  }

  .row {
    margin-top: 10px;
  }
</style>

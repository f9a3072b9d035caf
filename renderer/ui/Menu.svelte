<!-- @component A button that opens a list of actions. With `iconOnly`, its label is a tooltip. -->
<script lang="ts">
  import { Check, ChevronDown, type IconNode } from "lucide";
  import Icon from "./Icon.svelte";
  import type { MenuItem } from "./menu.ts";
  import Popover from "./Popover.svelte";
  import { moveFocus } from "./roving.ts";

  interface Props {
    label: string;
    items: readonly MenuItem[];
    icon?: IconNode;
    iconOnly?: boolean;
    quiet?: boolean;
    disabled?: boolean;
  }

  let { label, items, icon, iconOnly = false, quiet = false, disabled = false }: Props = $props();

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    moveFocus(event, event.currentTarget.querySelectorAll<HTMLElement>("button:enabled"), "down");
  }
</script>

<Popover
  class={{ icon: iconOnly, quiet }}
  aria-haspopup="menu"
  aria-label={label}
  title={iconOnly ? label : undefined}
  {disabled}
>
  {#snippet trigger()}
    {#if icon}<Icon {icon} />{/if}
    {#if !iconOnly}{label}<Icon icon={ChevronDown} size={12} />{/if}
  {/snippet}
  {#snippet children(close)}
    <div role="menu" aria-label={label} tabindex="-1" {onkeydown}>
      {#each items as item, position (position)}
        {#if item.separated}<hr />{/if}
        <button
          type="button"
          role={item.checked === undefined ? "menuitem" : "menuitemcheckbox"}
          aria-checked={item.checked}
          class:danger={item.danger}
          tabindex="-1"
          disabled={item.disabled}
          onclick={() => {
            const { run } = item;
            close();
            run();
          }}
        >
          {#if item.icon}<Icon icon={item.icon} />{/if}
          <span class="spacer">{item.label}</span>
          {#if item.hint}<span class="muted small" aria-hidden="true">{item.hint}</span>{/if}
          {#if item.checked}<Icon icon={Check} />{/if}
        </button>
      {/each}
    </div>
  {/snippet}
</Popover>

<style>
  [role="menu"] {
    display: grid;
    min-width: 170px;
  }

  button {
    gap: 9px;
    border: 0;
    background: none;
    font-weight: 400;
    text-align: left;
  }

  .small {
    padding-left: 16px;
  }

  hr {
    width: 100%;
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--border);
  }
</style>

<!-- @component A button that opens a floating panel. Escape or a click elsewhere closes it. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { HTMLButtonAttributes } from "svelte/elements";

  interface Props extends Omit<HTMLButtonAttributes, "children"> {
    trigger: Snippet;
    children: Snippet<[close: () => void]>;
  }

  let { trigger, children, ...rest }: Props = $props();
  const id = $props.id();
  const MARGIN = 8;
  let button: HTMLButtonElement;
  let panel: HTMLElement;
  let open = $state(false);

  /** Opens towards the middle of the window, where there is room. */
  function place(): void {
    const box = button.getBoundingClientRect();
    const above = box.top > innerHeight * 0.6;
    const leftward = box.left > innerWidth / 2;
    Object.assign(panel.style, {
      top: above ? "auto" : `${box.bottom + 4}px`,
      bottom: above ? `${innerHeight - box.top + 4}px` : "auto",
      left: leftward ? "auto" : `${box.left}px`,
      right: leftward ? `${innerWidth - box.right}px` : "auto",
      maxHeight: `${(above ? box.top : innerHeight - box.bottom) - 2 * MARGIN}px`,
    });
  }

  function onbeforetoggle(event: ToggleEvent): void {
    open = event.newState === "open";
    if (open) place();
  }

  function ontoggle(): void {
    if (open) panel.querySelector<HTMLElement>(":is(button, input, select, textarea):enabled")?.focus();
  }

  function onfocusout({ relatedTarget }: FocusEvent): void {
    if (open && relatedTarget instanceof Node && relatedTarget !== button && !panel.contains(relatedTarget)) close();
  }

  function close(): void {
    panel.hidePopover();
  }
</script>

<button type="button" bind:this={button} popovertarget={id} {...rest}>{@render trigger()}</button>
<div class="popover" popover="auto" {id} bind:this={panel} {onbeforetoggle} {ontoggle} {onfocusout}>
  {#if open}{@render children(close)}{/if}
</div>

<style>
  .popover {
    padding: 4px;
    overflow: auto;
  }
</style>

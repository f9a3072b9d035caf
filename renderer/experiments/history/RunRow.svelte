<script lang="ts">
  import { StickyNote } from "lucide";
  import type { RunSummary } from "../../../main/api/contract.ts";
  import { navigation } from "../../frame/navigation.svelte.ts";
  import Badge from "../../ui/Badge.svelte";
  import Icon from "../../ui/Icon.svelte";
  import Assured from "../common/Assured.svelte";
  import { describeRun } from "../common/labels.ts";
  import RunLink from "../common/RunLink.svelte";
  import { browsing } from "./browsing.svelte.ts";
  import { type Column, settingsShown } from "./columns.ts";
  import StarButton from "./StarButton.svelte";
  import Tag from "./Tag.svelte";

  interface Props {
    run: RunSummary;
    columns: readonly Column[];
    /** Whether Tab stops in this row. */
    current: boolean;
    ontoggle: (asRange: boolean) => void;
  }

  let { run, columns, current, ontoggle }: Props = $props();
  const selected = $derived(browsing.selection.has(run.id));
  const tabindex = $derived(current ? 0 : -1);

  function onclick({ target, shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    browsing.current = run.id;
    if (!(target instanceof Element) || target.closest("a, button, input")) return;
    if (shiftKey || ctrlKey || metaKey || target.closest(".tick")) ontoggle(shiftKey);
    else if (getSelection()?.isCollapsed) navigation.openRun(run.id);
  }
</script>

<tr
  class:selected
  {onclick}
  onmousedown={(event) => event.shiftKey && event.preventDefault()}
  onfocusin={() => (browsing.current = run.id)}
>
  <td class="tick">
    <input
      type="checkbox"
      aria-label="Select {describeRun(run)}"
      checked={selected}
      {tabindex}
      onclick={(event) => ontoggle(event.shiftKey)}
    />
  </td>
  <td class="star"><StarButton {run} {tabindex} /></td>
  <td>
    <div class="row problem">
      <span class="truncate"><RunLink run={run.id} title={run.problem} {tabindex}>{run.problem}</RunLink></span>
      {#if run.note}
        <span class="note muted" role="img" aria-label="Has a note" title={run.note}>
          <Icon icon={StickyNote} size={13} />
        </span>
      {/if}
    </div>
  </td>
  {#each columns as { id, kind, text } (id)}
    {#if id === "assurance"}
      <td><Assured {run} /></td>
    {:else if kind === "settings"}
      <td class="settings">
        {#each settingsShown(run) as setting, i (i)}{i > 0 ? ", " : ""}<span>{setting}</span>{/each}
      </td>
    {:else if kind === "badge"}
      {@const outcome = id === "status" ? run.status : run.verdict}
      <td title={id === "status" ? run.message : undefined}>
        {#if outcome}<Badge of={outcome} status={run.status} />{/if}
      </td>
    {:else if kind === "tags"}
      <td class="truncate" title={text(run)}>
        {#each run.tags as tag (tag)}<Tag {tag} />{/each}
      </td>
    {:else}
      <td class="truncate {kind}" title={id === "startedAt" ? new Date(run.startedAt).toString() : text(run)}>
        {text(run)}
      </td>
    {/if}
  {/each}
</tr>

<style>
  tr {
    height: 31px;
    scroll-margin-top: 32px;
    cursor: pointer;
  }

  tr:hover {
    background: var(--surface-sunken);
  }

  tr.selected {
    background: var(--accent-soft);
  }

  tr:has(:global(:focus-visible)) {
    outline: 1px solid var(--accent);
    outline-offset: -1px;
  }

  td {
    padding: 0 8px;
  }

  .problem {
    gap: 5px;
  }

  .note {
    display: flex;
    flex: none;
  }

  .settings {
    padding-block: 3px;
    font-size: var(--text-small);
    white-space: normal;
  }

  /* With room for its comma, so that none begins a line. */
  .settings span {
    display: inline-block;
    max-width: calc(100% - 4px);
    vertical-align: top;
  }

  .star {
    padding: 0;
  }

  input {
    display: block;
    margin: 0 0 0 4px;
  }

  .stamp {
    color: var(--text-muted);
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
  }
</style>

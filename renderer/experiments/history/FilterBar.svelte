<script lang="ts">
  import { Columns3, Star } from "lucide";
  import { METHOD_NAMES } from "../../../solver/model/options.ts";
  import { STATUSES, VERDICTS } from "../../../solver/result.ts";
  import { ASSURANCE_LABELS, ASSURANCES } from "../../../solver/views/report/certificate.ts";
  import Icon from "../../ui/Icon.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import Popover from "../../ui/Popover.svelte";
  import Checklist from "../common/Checklist.svelte";
  import { browsing } from "./browsing.svelte.ts";
  import { COLUMNS } from "./columns.ts";
  import FacetList from "./FacetList.svelte";
  import FilterMenu from "./FilterMenu.svelte";

  let { filtered, onclear }: { filtered: boolean; onclear: () => void } = $props();

  const { fields } = $derived(browsing);
  const days = $derived(
    [fields.firstDay && `from ${fields.firstDay}`, fields.lastDay && `to ${fields.lastDay}`].filter(Boolean),
  );
  let searchField: HTMLInputElement;

  const items = <Value,>(values: readonly Value[]): { value: Value }[] => values.map((value) => ({ value }));

  function onkeydown(event: KeyboardEvent): void {
    const isBusy =
      event.target instanceof Element && event.target.closest("dialog, textarea, input:not([type=checkbox])");
    if (event.key !== "/" || isBusy) return;
    event.preventDefault();
    searchField.focus();
  }
</script>

<svelte:window {onkeydown} />

<div class="row bar" role="search">
  <input
    class="search"
    type="search"
    aria-label="Search runs"
    placeholder="Search runs"
    bind:this={searchField}
    bind:value={fields.search}
  />
  <FilterMenu label="Problem" chosen={fields.problems}>
    <FacetList facet="problems" label="Problems" bind:chosen={fields.problems} />
  </FilterMenu>
  <FilterMenu label="Method" chosen={fields.methods}>
    <Checklist label="Methods" items={items(METHOD_NAMES)} bind:chosen={fields.methods} />
  </FilterMenu>
  <FilterMenu label="Status" chosen={fields.statuses}>
    <Checklist label="Statuses" items={items([...STATUSES, "running"])} bind:chosen={fields.statuses} />
  </FilterMenu>
  <FilterMenu label="Feasibility" chosen={fields.verdicts}>
    <Checklist label="Feasibility" items={items(VERDICTS)} bind:chosen={fields.verdicts} />
  </FilterMenu>
  <FilterMenu label="Certificate" chosen={fields.assurances.map((assurance) => ASSURANCE_LABELS[assurance])}>
    <Checklist
      label="Certificates"
      items={ASSURANCES.map((value) => ({ value, label: ASSURANCE_LABELS[value] }))}
      bind:chosen={fields.assurances}
    />
  </FilterMenu>
  <FilterMenu label="Tag" chosen={fields.tags}>
    <FacetList facet="tags" label="Tags" bind:chosen={fields.tags} />
  </FilterMenu>
  <FilterMenu label="Date" chosen={days}>
    <div class="days">
      <label>From <input type="date" max="9998-12-31" bind:value={fields.firstDay} /></label>
      <label>To <input type="date" max="9998-12-31" bind:value={fields.lastDay} /></label>
    </div>
  </FilterMenu>
  <IconButton
    icon={Star}
    label="Starred only"
    aria-pressed={fields.starred}
    onclick={() => (fields.starred = !fields.starred)}
  />
  {#if filtered}<button type="button" class="quiet" onclick={onclear}>Clear filters</button>{/if}
  <span class="spacer"></span>
  <Popover class="quiet">
    {#snippet trigger()}<Icon icon={Columns3} />Columns{/snippet}
    <Checklist
      label="Columns"
      items={COLUMNS.map(({ id, label }) => ({ value: id, label }))}
      bind:chosen={browsing.columns}
    />
  </Popover>
</div>

<style>
  .bar {
    flex-wrap: wrap;
    gap: 4px;
  }

  .search {
    width: 220px;
    margin-right: 4px;
  }

  .days {
    display: grid;
    gap: 8px;
    padding: 8px;
  }

  label {
    display: grid;
    grid-template-columns: 40px 1fr;
    align-items: center;
  }
</style>

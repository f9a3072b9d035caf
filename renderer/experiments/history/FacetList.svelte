<!-- @component The history's problems or tags, to tick. They are fetched only now, so the table never waits for them. -->
<script lang="ts">
  import { call } from "../../api/client.ts";
  import Checklist from "../common/Checklist.svelte";
  import { Query } from "../common/query.svelte.ts";

  let {
    facet,
    label,
    chosen = $bindable(),
  }: { facet: "problems" | "tags"; label: string; chosen: readonly string[] } = $props();

  const facets = new Query(
    () => null,
    () => call("runs.facets", {}),
  );
  /** What is ticked stays on offer when its last run has gone, or it could not be unticked. */
  const items = $derived(Array.from(new Set([...(facets.value?.[facet] ?? []), ...chosen]), (value) => ({ value })));
</script>

<Checklist
  {label}
  {items}
  bind:chosen
  empty={facets.error ?? (facets.loading ? "Loading…" : `There are no ${facet} yet.`)}
/>

<!-- @component The runs that a result invites: the global search, more of it, or the optimum near the user's start. -->
<script lang="ts">
  import { Globe, MapPin } from "lucide";
  import type { RunRequest } from "../../main/api/contract.ts";
  import { listNames } from "../../solver/model/naming.ts";
  import { formatNumber } from "../../solver/numeric/format.ts";
  import type { Result } from "../../solver/result.ts";
  import { describeOtherOptimum } from "../../solver/views/report/search.ts";
  import Icon from "../ui/Icon.svelte";
  import Notice from "../ui/Notice.svelte";
  import { searchGlobally, searchLonger, stayLocal } from "./follow-ups.ts";

  interface Props {
    request: RunRequest;
    result: Result;
    /** Whether a run is under way already. */
    busy: boolean;
    onsolve: (request: RunRequest) => unknown;
  }

  let { request, result, busy, onsolve }: Props = $props();

  const global = $derived(searchGlobally(request, result));
  const longer = $derived(searchLonger(request, result));
  const local = $derived(stayLocal(request, result));
  const lacking = $derived(result.search?.needBounds);
</script>

{#if global}
  <div class="row offer">
    <button type="button" disabled={busy} onclick={() => onsolve(global)}>
      <Icon icon={Globe} size={14} />{result.status === "solved" ? "Prove it global, or improve it" : "Search globally"}
    </button>
    <span class="muted small">
      {#if lacking}It may need bounds on {listNames(lacking)}.{/if}
      It takes at most {formatNumber(result.options.timeLimit)} s.
    </span>
  </div>
{/if}
{#if longer}
  <div class="row offer">
    <button type="button" disabled={busy} onclick={() => onsolve(longer)}>
      <Icon icon={Globe} size={14} />Search for longer
    </button>
    <span class="muted small">
      It begins again from this point, and takes at most {formatNumber(longer.options?.timeLimit)} s.
    </span>
  </div>
{/if}
{#if local}
  <Notice tone="info">
    {describeOtherOptimum(result)}
    {#snippet actions()}
      <button type="button" disabled={busy} onclick={() => onsolve(local)}>
        <Icon icon={MapPin} size={14} />Use the one from my start
      </button>
    {/snippet}
  </Notice>
{/if}

<style>
  .offer {
    flex-wrap: wrap;
  }
</style>

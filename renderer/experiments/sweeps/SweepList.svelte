<script lang="ts">
  import { Plus } from "lucide";
  import type { SweepSummary } from "../../../main/api/contract.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import { call } from "../../api/client.ts";
  import { navigation } from "../../frame/navigation.svelte.ts";
  import { formatRoute } from "../../frame/route.ts";
  import Icon from "../../ui/Icon.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { moveFocus } from "../../ui/roving.ts";
  import { formatStamp } from "../common/labels.ts";
  import { Query } from "../common/query.svelte.ts";
  import PaperButton from "./PaperButton.svelte";

  const sweeps = new Query(
    () => null,
    () => call("sweeps.list", {}),
  );
  const openId = $derived(navigation.route.id);
  const tabStop = $derived(sweeps.value?.find(({ id }) => id === openId) ?? sweeps.value?.[0]);
  let list: HTMLElement;

  function describe({ state, finished, total, createdAt }: SweepSummary): string {
    if (state === "finished") return `${formatCount(total, "run")} · ${formatStamp(createdAt)}`;
    return `${finished.toLocaleString("en")} of ${formatCount(total, "run")} · ${state}`;
  }
</script>

<nav aria-label="Sweeps">
  <div class="stack actions">
    <button type="button" onclick={() => navigation.go({ view: "sweeps" })}><Icon icon={Plus} />New sweep</button>
    <PaperButton />
  </div>
  <div class="list" bind:this={list}>
    {#each sweeps.value ?? [] as sweep (sweep.id)}
      <a
        href={formatRoute({ view: "sweeps", id: sweep.id })}
        title={sweep.name}
        aria-current={sweep.id === openId ? "page" : undefined}
        tabindex={sweep === tabStop ? 0 : -1}
        onkeydown={(event) => moveFocus(event, list.querySelectorAll("a"), "down")}
      >
        <span class="truncate name">{sweep.name}</span>
        <span class="truncate muted small">{describe(sweep)}</span>
      </a>
    {/each}
    {#if sweeps.value?.length === 0}<p class="muted small">
        Your sweeps will be listed here, with those from the command line.
      </p>{/if}
    {#if sweeps.error}<Notice>{sweeps.error}</Notice>{/if}
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    min-height: 0;
    border-right: 1px solid var(--border);
    background: var(--surface);
  }

  .actions {
    gap: 6px;
    padding: 14px 12px 10px;
  }

  .list {
    padding: 0 6px 8px;
    overflow: auto;
  }

  a,
  p {
    display: grid;
    padding: 5px 8px;
    border-radius: var(--radius);
  }

  a {
    color: inherit;
    text-decoration: none;
  }

  a:hover {
    background: var(--hover);
  }

  a[aria-current] {
    background: var(--accent-soft);
  }

  .name {
    font-weight: 500;
  }
</style>

<!-- @component All that was deleted and can still be restored. -->
<script lang="ts">
  import { ChartSpline, History, SquareFunction, Trash2 } from "lucide";
  import type { BinEntry } from "../../main/api/contract.ts";
  import { formatCount } from "../../solver/numeric/format.ts";
  import { call } from "../api/client.ts";
  import Pager from "../experiments/common/Pager.svelte";
  import { Query } from "../experiments/common/query.svelte.ts";
  import { isRepeat } from "../ui/deliberate.ts";
  import Dialog from "../ui/Dialog.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import Icon from "../ui/Icon.svelte";
  import Notice from "../ui/Notice.svelte";
  import { formatMoment } from "../ui/time.ts";
  import { messageOf } from "../ui/toasts.svelte.ts";
  import { library } from "./library.svelte.ts";

  let { onclose }: { onclose: () => void } = $props();

  const PAGE_SIZE = 50;
  const ICONS = { problem: SquareFunction, sweep: ChartSpline, runs: History };

  const bin = new Query(
    () => null,
    () => call("bin.list", {}),
  );
  let search = $state("");
  let page = $state(0);
  let outcome = $state.raw<{ tone: "good" | "bad"; text: string }>();
  let field = $state<HTMLInputElement>();
  const found = $derived(
    (bin.value ?? []).filter((entry) =>
      `${entry.name} ${kindOf(entry)}`.toLowerCase().includes(search.trim().toLowerCase()),
    ),
  );

  function kindOf({ kind, runs }: BinEntry): string {
    return { problem: "Problem", sweep: `Sweep with ${formatCount(runs, "run")}`, runs: formatCount(runs, "run") }[
      kind
    ];
  }

  function timeLeft({ keptUntil }: BinEntry): string {
    const days = Math.round((Date.parse(keptUntil) - Date.now()) / 86_400_000);
    return days > 0 ? `${formatCount(days, "day")} left` : "last day";
  }

  async function restore(entry: BinEntry): Promise<void> {
    field?.focus();
    try {
      await call("bin.restore", { kind: entry.kind, id: entry.id });
      await library.refresh();
      const what = entry.kind === "runs" ? formatCount(entry.runs, "run") : `the ${entry.kind} “${entry.name}”`;
      outcome = { tone: "good", text: `Restored ${what}.` };
    } catch (error) {
      outcome = { tone: "bad", text: messageOf(error) };
    }
  }
</script>

<Dialog title="Bin" width={640} {onclose}>
  <div class="stack content">
    {#if bin.value?.length === 0}
      <EmptyState icon={Trash2} title="The bin is empty">
        Deleted problems, runs and sweeps stay here for 30 days.
      </EmptyState>
    {:else}
      <div class="row">
        <input
          class="spacer"
          type="search"
          aria-label="Search the bin"
          placeholder="Search"
          bind:this={field}
          bind:value={search}
        />
        <Pager bind:page size={PAGE_SIZE} total={found.length} />
      </div>
      <ul>
        {#each found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as entry (entry.kind + entry.id)}
          <li class="row">
            <span class="muted"><Icon icon={ICONS[entry.kind]} /></span>
            <div class="spacer">
              <p class="truncate" title={entry.name}>{entry.name}</p>
              <p class="muted small">{kindOf(entry)} · deleted {formatMoment(entry.deletedAt)} · {timeLeft(entry)}</p>
            </div>
            <button type="button" onclick={(event) => isRepeat(event) || restore(entry)}>Restore</button>
          </li>
        {:else}
          {#if bin.value}<li class="muted">Nothing matches.</li>{/if}
        {/each}
      </ul>
    {/if}
    {#if bin.error}<Notice>{bin.error}</Notice>{/if}
    {#if outcome}<Notice tone={outcome.tone}>{outcome.text}</Notice>{/if}
  </div>
</Dialog>

<style>
  .content {
    display: flex;
    flex-direction: column;
    height: 420px;
  }

  ul {
    flex: 1;
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }

  li {
    gap: 12px;
    padding: 6px 4px;
  }

  li + li {
    border-top: 1px solid var(--border);
  }

  li > div {
    min-width: 0;
  }
</style>

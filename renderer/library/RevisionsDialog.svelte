<script lang="ts">
  import { GitCommitHorizontal } from "lucide";
  import { onMount } from "svelte";
  import type { Revision } from "../../main/api/contract.ts";
  import { call } from "../api/client.ts";
  import SourceText from "../editor/SourceText.svelte";
  import TextDifferences from "../experiments/compare/TextDifferences.svelte";
  import { withPlainLineEnds } from "../saving/fields.ts";
  import Dialog from "../ui/Dialog.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import Tabs from "../ui/Tabs.svelte";
  import { formatMoment } from "../ui/time.ts";
  import { attempt, toasts } from "../ui/toasts.svelte.ts";
  import type { OpenProblem } from "../workbench/open-problem.svelte.ts";

  let { problem, onclose }: { problem: OpenProblem; onclose: () => void } = $props();

  const TABS = [
    { id: "differences", label: "Differences" },
    { id: "text", label: "Text" },
  ];

  let revisions = $state.raw<readonly Revision[]>();
  let chosen = $state.raw<Revision>();
  /** Null stands for the draft. */
  let against = $state.raw<Revision | null>(null);
  let tab = $state("differences");
  const otherText = $derived(against?.text ?? problem.text);

  onMount(async () => {
    revisions = await attempt(() => call("problems.revisions", { id: problem.id }));
    if (!revisions) onclose();
    chosen = revisions?.find(({ text }) => text !== problem.text) ?? revisions?.[0];
  });

  async function restore({ number, text }: Revision): Promise<void> {
    const [edited, draft] = [problem, problem.text];
    onclose();
    await attempt(async () => {
      await edited.replaceText(withPlainLineEnds(text));
      toasts.show(`Restored revision ${number}. The draft is kept as a revision.`, () => edited.replaceText(draft));
    });
  }
</script>

{#if revisions}
  <Dialog title="Revisions of {problem.name}" width={880} {onclose}>
    {#if chosen}
      {@const revision = chosen}
      <div class="revisions">
        <div class="list" role="radiogroup" aria-label="Revision">
          {#each revisions as other (other.number)}
            <label class="row">
              <input type="radio" name="revision" checked={other === chosen} onchange={() => (chosen = other)} />
              <span>
                Revision {other.number}
                <span class="muted small">
                  {formatMoment(other.createdAt)}{other.text === problem.text ? " · as the draft" : ""}
                </span>
              </span>
            </label>
          {/each}
        </div>
        <div class="detail">
          <Tabs label="Revision {revision.number}" tabs={TABS} bind:selected={tab}>
            {#snippet children(shown)}
              {#if shown === "text"}
                <SourceText text={revision.text} />
              {:else}
                <div class="stack">
                  <label class="row">
                    From revision {revision.number} to
                    <select bind:value={against}>
                      <option value={null}>the draft</option>
                      {#each revisions ?? [] as other (other.number)}<option value={other}>
                          revision {other.number}
                        </option>{/each}
                    </select>
                  </label>
                  {#if revision.text === otherText}
                    <p class="muted">The two texts are the same.</p>
                  {:else}
                    <TextDifferences before={revision.text} after={otherText} />
                  {/if}
                </div>
              {/if}
            {/snippet}
          </Tabs>
        </div>
      </div>
    {:else}
      <EmptyState icon={GitCommitHorizontal} title="No revisions yet">
        Each text that you solve is kept here, to be seen, compared and restored.
      </EmptyState>
    {/if}
    {#snippet footer()}
      <button
        type="button"
        class="primary"
        disabled={!chosen || chosen.text === problem.text}
        onclick={() => chosen && restore(chosen)}
      >
        Restore{chosen ? ` revision ${chosen.number}` : ""}
      </button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .revisions {
    display: grid;
    grid-template: 400px / 200px minmax(0, 1fr);
    gap: 20px;
  }

  .list,
  .detail {
    overflow: auto;
  }

  .list label {
    padding: 5px 8px;
    border-radius: var(--radius);
    cursor: pointer;
  }

  .list label:has(:checked) {
    background: var(--accent-soft);
  }

  .small {
    display: block;
  }
</style>

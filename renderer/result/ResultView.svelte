<!-- @component A stored run or a slider's preview, whole. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Preview, Run, RunRequest } from "../../main/api/contract.ts";
  import { describeStatus, STATUS_LABELS } from "../../solver/views/report/outcome.ts";
  import Icon from "../ui/Icon.svelte";
  import Notice from "../ui/Notice.svelte";
  import { messageOf } from "../ui/toasts.svelte.ts";
  import { LOOKS } from "../ui/tones.ts";
  import Details from "./Details.svelte";
  import Offers from "./Offers.svelte";
  import Outcome from "./Outcome.svelte";
  import Variables from "./Variables.svelte";

  interface Props {
    of: Run | Preview;
    problemKey: string;
    /** Why this is no longer the answer to what is being worked on, in a word or two. */
    outdated?: string;
    /** False where the text is shown apart. */
    withText?: boolean;
    /** Whether a run of the problem is under way. */
    busy?: boolean;
    /** Starts a run that the result invites. */
    onsolve: (request: RunRequest) => unknown;
    actions: Snippet;
  }

  let { of, problemKey, outdated, withText = true, busy = false, onsolve, actions }: Props = $props();

  const pictures = import("../charts/RunPictures.svelte");
  const { status, message } = $derived("status" in of ? of : of.result);
  const result = $derived(of.result && Object.keys(of.result.variables).length > 0 ? of.result : null);
</script>

<div class="view" data-run={of.id}>
  <div class="heading">
    <h2 class="row" data-tone={LOOKS[status].tone} aria-live="polite">
      <Icon icon={LOOKS[status].icon} size={18} />{status === "running" ? "Still running" : STATUS_LABELS[status]}
    </h2>
    {#if outdated}<span class="outdated small">{outdated}</span>{/if}
    <div class="row actions">{@render actions()}</div>
  </div>
  {#if result}
    <div class="parts">
      <div class="lead stack">
        <Outcome {result} isPreview={!("status" in of)} overrides={of.request.parameters ?? {}}>
          <Offers request={of.request} {result} {busy} {onsolve} />
        </Outcome>
        <Variables {result} />
      </div>
      <div class="pictures">
        <svelte:boundary>
          {#await pictures then { default: RunPictures }}<RunPictures
              text={of.request.text}
              {result}
              {problemKey}
            />{/await}
          {#snippet failed(error, reset)}
            <Notice>
              The pictures could not be drawn. {messageOf(error)}
              {#snippet actions()}<button type="button" onclick={reset}>Try again</button>{/snippet}
            </Notice>
          {/snippet}
        </svelte:boundary>
      </div>
      <Details {of} {result} {withText} />
    </div>
  {:else if status !== "running"}
    <div class="stack words">
      <p>{describeStatus(status)}</p>
      {#if message !== describeStatus(status)}<p class="muted">{message}</p>{/if}
    </div>
  {/if}
</div>

<style>
  .view {
    container: result / inline-size;
  }

  .heading {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 10px;
    margin-bottom: 4px;
  }

  h2 {
    gap: 6px;
    color: var(--tone);
  }

  .outdated {
    animation: appear 0.25s steps(1);
    padding: 0 8px;
    border-radius: 99px;
    background: var(--warn-soft);
    color: var(--warn);
  }

  /* Most runs end at once, and the remark would only flicker. */
  @keyframes appear {
    from {
      opacity: 0;
    }
  }

  .actions {
    gap: 2px;
    margin-left: auto;
  }

  .parts {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px 32px;
  }

  .lead {
    gap: 6px;
  }

  .words {
    gap: 6px;
    overflow-wrap: anywhere;
  }

  @container result (min-width: 920px) {
    .parts {
      grid-template: auto 1fr / minmax(0, 1fr) minmax(0, 1fr);
    }

    .pictures {
      grid-area: 1 / 2 / 3;
    }
  }
</style>

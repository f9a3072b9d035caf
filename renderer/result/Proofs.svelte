<!-- @component What is proved of a run: its status first, and then the point. Only a solved run is shown in green. -->
<script lang="ts">
  import { MapPin, ShieldCheck, ShieldQuestionMark, type IconNode } from "lucide";
  import type { Result } from "../../solver/result.ts";
  import {
    ASSURANCE_LABELS,
    assuranceOf,
    describeCertificate,
    NO_OBJECTIVE,
  } from "../../solver/views/report/certificate.ts";
  import { describeVerdict, VERDICT_LABELS } from "../../solver/views/report/outcome.ts";
  import Icon from "../ui/Icon.svelte";
  import { keepsHeight } from "../ui/steady.ts";
  import { LOOKS, type Tone } from "../ui/tones.ts";

  /** A line must not break at the sign of an exponent. */
  const WITH_EXPONENT = /(\S*\de-\d\S*)/;

  let { result, isPreview }: { result: Result; isPreview: boolean } = $props();

  const { status, feasibility, certificate, message } = $derived(result);
  const solved = $derived(status === "solved");
  const assurance = $derived(assuranceOf(status, certificate?.verdict));
  const { tone, icon } = $derived(LOOKS[status]);
  const point = $derived(LOOKS[feasibility.verdict]);
  const claim = $derived(describeCertificate(result));
</script>

{#snippet line(shade: Tone, mark: IconNode, title: string, text: string)}
  <div class="line" data-tone={shade}>
    <Icon icon={mark} size={17} />
    <p>
      {#if title}<strong>{title}.</strong>{/if}
      {#each text.split(WITH_EXPONENT) as part, k (k)}<span class:whole={k % 2 === 1}>{part}</span>{/each}
    </p>
  </div>
{/snippet}

<div class="proofs" {@attach isPreview && keepsHeight}>
  {#if solved && result.feasibilityOnly}
    {@render line("neutral", icon, "", NO_OBJECTIVE)}
  {:else if assurance === "local"}
    {@render line("info", MapPin, ASSURANCE_LABELS.local, claim)}
  {:else if assurance === "unproved"}
    {@render line("warn", ShieldQuestionMark, ASSURANCE_LABELS.unproved, message)}
  {:else if assurance}
    {@render line(tone, ShieldCheck, ASSURANCE_LABELS[assurance], claim)}
  {:else}
    {@render line(solved ? "neutral" : tone, icon, "", solved ? claim : `${message} ${claim}`)}
  {/if}
  {#if status !== "error"}
    {@render line(
      solved ? point.tone : "neutral",
      point.icon,
      VERDICT_LABELS[feasibility.verdict],
      describeVerdict(feasibility),
    )}
  {/if}
</div>

<style>
  .proofs {
    display: grid;
    gap: 1px;
    overflow: hidden;
    border-radius: var(--radius);
  }

  .line {
    display: flex;
    gap: 8px;
    padding: 6px 10px;
    background: var(--tone-soft);
  }

  .line :global(svg) {
    margin-top: 1px;
    color: var(--tone);
  }

  .whole {
    white-space: nowrap;
  }

  strong {
    color: var(--tone);
    font-weight: 600;
  }
</style>

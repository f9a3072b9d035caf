<!-- @component What is proved of a run: its status first, and then the point. Only a solved run is shown in green. -->
<script lang="ts">
  import { ShieldCheck, ShieldQuestionMark, type IconNode } from "lucide";
  import type { Result } from "../../solver/result.ts";
  import { ASSURANCE_LABELS, assuranceOf, describeCertificate } from "../../solver/views/report/certificate.ts";
  import { describeVerdict, STATUS_LABELS, VERDICT_LABELS } from "../../solver/views/report/outcome.ts";
  import Icon from "../ui/Icon.svelte";
  import { LOOKS, type Tone } from "../ui/tones.ts";

  let { result }: { result: Result } = $props();

  const { status, feasibility, certificate } = $derived(result);
  const solved = $derived(status === "solved");
  const assurance = $derived(assuranceOf(status, certificate?.verdict));
  const label = $derived(assurance && assurance !== "unproved" ? ASSURANCE_LABELS[assurance] : STATUS_LABELS[status]);
  const icon = $derived(
    certificate?.verdict === "proved" ? ShieldCheck : assurance ? ShieldQuestionMark : LOOKS[status].icon,
  );
  const point = $derived(LOOKS[feasibility.verdict]);
</script>

{#snippet line(tone: Tone, mark: IconNode, title: string, text: string)}
  <div class="line" data-tone={tone}>
    <Icon icon={mark} size={17} />
    <p><strong>{title}.</strong> {text}</p>
  </div>
{/snippet}

<div class="proofs">
  {@render line(assurance === "local" ? "info" : LOOKS[status].tone, icon, label, describeCertificate(result))}
  {@render line(
    solved ? point.tone : "neutral",
    point.icon,
    VERDICT_LABELS[feasibility.verdict],
    describeVerdict(feasibility),
  )}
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

  strong {
    color: var(--tone);
    font-weight: 600;
  }
</style>

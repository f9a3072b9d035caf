<!-- @component What a run's status rests on. A run that was stored without a certificate shows nothing. -->
<script lang="ts">
  import { BadgeCheck, BadgeQuestionMark, MapPin } from "lucide";
  import type { RunSummary } from "../../../main/api/contract.ts";
  import { ASSURANCE_LABELS, assuranceOf } from "../../../solver/views/report/certificate.ts";
  import Icon from "../../ui/Icon.svelte";

  let { run }: { run: Pick<RunSummary, "status" | "certificate"> } = $props();

  const NO_OPTIMUM = { tone: "neutral", icon: BadgeCheck };
  const LOOKS = {
    optimal: { tone: "good", icon: BadgeCheck },
    infeasible: NO_OPTIMUM,
    unbounded: NO_OPTIMUM,
    local: { tone: "neutral", icon: MapPin },
    unproved: { tone: "warn", icon: BadgeQuestionMark },
  };
  const assurance = $derived(assuranceOf(run.status, run.certificate?.verdict));
</script>

{#if assurance}
  <span data-tone={LOOKS[assurance].tone}>
    <Icon icon={LOOKS[assurance].icon} size={13} />{ASSURANCE_LABELS[assurance]}
  </span>
{/if}

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 4px;
    color: var(--tone);
    font-size: var(--text-small);
    font-weight: 550;
    white-space: nowrap;
    vertical-align: middle;
  }
</style>

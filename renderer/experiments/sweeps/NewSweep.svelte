<script lang="ts">
  import { Play, Plus } from "lucide";
  import { onMount } from "svelte";
  import type { SweepRequest } from "../../../main/api/contract.ts";
  import { METHOD_NAMES } from "../../../solver/model/options.ts";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import { call } from "../../api/client.ts";
  import { pause } from "../../api/latest.ts";
  import { handleCommands } from "../../frame/commands.ts";
  import { navigation } from "../../frame/navigation.svelte.ts";
  import Icon from "../../ui/Icon.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { messageOf } from "../../ui/toasts.svelte.ts";
  import Checklist from "../common/Checklist.svelte";
  import { toggled } from "../common/labels.ts";
  import { Query } from "../common/query.svelte.ts";
  import { checkRequest, type Check } from "./check.ts";
  import { draft } from "./draft.svelte.ts";
  import { axisOfRow, describeProduct, requestOf, whatIsMissing } from "./form.ts";
  import { listCandidates } from "./sources.ts";
  import VaryLine from "./VaryLine.svelte";

  const TYPING_PAUSE_MS = 250;
  const ONCE = { followsHistory: false };
  const form = $derived(draft.form);

  const candidates = new Query(() => $state.snapshot(form.copied), listCandidates, ONCE);
  const chosen = new Query(
    () => (candidates.value ?? []).filter(({ value }) => form.problems.includes(value)),
    (ticked) => Promise.all(ticked.map(({ load }) => load())),
    ONCE,
  );
  const sources = $derived(chosen.value ?? []);
  const parameters = $derived(
    new Map(sources.flatMap((read) => read.parameters).map(({ name, value }) => [name, value])),
  );
  const textFault = $derived(sources.find((read) => read.fault !== null)?.fault);
  const request = $derived(
    requestOf(
      $state.snapshot(form),
      sources.map((read) => read.source),
    ),
  );

  async function checkAfterPause(asked: SweepRequest): Promise<(Check & { asked: SweepRequest }) | null> {
    await pause(TYPING_PAUSE_MS);
    if (asked !== request || textFault || asked.problems.length === 0 || asked.methods?.length === 0) return null;
    return { asked, ...(await checkRequest(asked, (part) => call("sweeps.outline", part))) };
  }

  const check = new Query(() => request, checkAfterPause, ONCE);
  const missing = $derived(whatIsMissing(form));
  const fault = $derived(candidates.error ?? chosen.error ?? textFault ?? check.value?.fault);
  const refused = $derived(!check.loading && !check.value?.outline);
  let refusal = $state.raw<{ request: SweepRequest; message: string }>();
  let starting = $state(false);

  function verdictOn(position: number): Check["axes"][number] | undefined {
    const axis = axisOfRow(form.rows[position]);
    const checked = check.value?.asked.vary.findIndex(({ kind, name }) => kind === axis?.kind && name === axis.name);
    return check.value?.axes[checked ?? -1];
  }

  async function start(event?: Event): Promise<void> {
    event?.preventDefault();
    if (missing || refused || starting || chosen.loading) return;
    starting = true;
    try {
      navigation.go({ view: "sweeps", id: (await call("sweeps.start", request)).id });
    } catch (error) {
      refusal = { request, message: messageOf(error) };
    }
    starting = false;
  }

  onMount(() => handleCommands({ solve: start }));
</script>

<form onsubmit={start}>
  <header>
    <h1>New sweep</h1>
    <p class="muted">One run for every combination of problem, method and values, on all cores.</p>
  </header>
  <section class="card problems">
    <h2>
      Problems {#if form.problems.length > 0}<span class="muted small">{form.problems.length} chosen</span>{/if}
    </h2>
    {#if candidates.value}<Checklist label="Problems" items={candidates.value} bind:chosen={form.problems} />{/if}
  </section>
  <div class="stack settings">
    <section class="card stack">
      <h2>Methods</h2>
      <div class="row methods" role="group" aria-label="Methods">
        {#each METHOD_NAMES as method (method)}
          <label class="row">
            <input
              type="checkbox"
              checked={form.methods.includes(method)}
              onchange={() => (form.methods = toggled(form.methods, method))}
            />{method}
          </label>
        {/each}
      </div>
    </section>
    <section class="card stack">
      <h2>Vary</h2>
      {#each form.rows as row, position (row)}
        <VaryLine
          bind:row={form.rows[position]}
          number={position + 1}
          {parameters}
          methods={form.methods}
          taken={form.rows.map(({ target }) => target)}
          verdict={verdictOn(position)}
          onremove={() => form.rows.splice(position, 1)}
        />
      {/each}
      <div>
        <button type="button" onclick={() => form.rows.push({ target: "", values: "" })}>
          <Icon icon={Plus} />Add a setting
        </button>
      </div>
      <dl class="small muted">
        <dt><code>1, 2, 5</code></dt>
        <dd>a list; one value holds a setting fixed</dd>
        <dt><code>1:0.5:3</code></dt>
        <dd>from 1 to 3 in steps of 0.5; <code>1:10</code> steps by 1</dd>
        <dt><code>log:1e-3:1e3:7</code></dt>
        <dd>7 values from 0.001 to 1000, evenly in the logarithm</dd>
      </dl>
    </section>
    <label class="card row name">
      <strong>Name</strong><input class="spacer" placeholder="Optional" bind:value={form.name} />
    </label>
  </div>
  <footer class="stack">
    {#if fault || refusal?.request === request}<Notice>{fault ?? refusal?.message}</Notice>{/if}
    <div class="row">
      <p class="spacer" role="status">
        {#if missing}
          <span class="muted">{missing}</span>
        {:else if check.value?.outline}
          <span class="muted">{describeProduct(check.value.asked, check.value.outline)} =</span>
          <strong>{formatCount(check.value.outline.total, "run")}</strong>
        {/if}
      </p>
      <button class="primary" disabled={missing !== null || refused}><Icon icon={Play} />Start sweep</button>
    </div>
  </footer>
</form>

<style>
  form {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 2fr) minmax(0, 3fr);
    gap: 12px;
    max-width: 1120px;
    height: 100%;
    max-height: 860px;
    padding: 14px 16px 16px;
  }

  header,
  footer {
    grid-column: 1 / -1;
  }

  .problems {
    display: flex;
    flex-direction: column;
    gap: 8px;
  }

  h2 .small {
    margin-left: 4px;
    font-weight: 400;
  }

  .settings {
    overflow: auto;
  }

  .methods {
    flex-wrap: wrap;
    gap: 4px 16px;
  }

  .methods label {
    gap: 6px;
    min-height: 24px;
  }

  .methods input {
    margin: 0;
  }

  strong {
    font-weight: 600;
  }

  .name strong {
    margin-right: 8px;
    font-size: var(--text-large);
  }

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 2px 14px;
    padding-top: 10px;
    border-top: 1px solid var(--border);
  }
</style>

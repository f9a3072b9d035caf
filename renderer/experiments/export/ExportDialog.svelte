<script lang="ts">
  import { Download } from "lucide";
  import { onMount } from "svelte";
  import { formatCount } from "../../../solver/numeric/format.ts";
  import { preferences } from "../../api/preferences.svelte.ts";
  import Dialog from "../../ui/Dialog.svelte";
  import { downloadExport } from "../../ui/files.ts";
  import Icon from "../../ui/Icon.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { messageOf } from "../../ui/toasts.svelte.ts";
  import Choice from "../common/Choice.svelte";
  import {
    choose,
    countRuns,
    describeExport,
    exportRequest,
    isCode,
    LANGUAGES,
    USUAL_CHOICES,
    type ExportChoices,
    type ExportedRuns,
  } from "./request.ts";

  /** With `forCode` it opens on code, whatever was exported last. */
  let { runs, forCode = false, onclose }: { runs: ExportedRuns; forCode?: boolean; onclose: () => void } = $props();

  const FORMATS = { csv: "CSV", latex: "LaTeX", pdf: "PDF report", archive: "Archive" };
  const TABLES = { runs: "Runs", variables: "Variables", iterations: "Iterations", curves: "Curves", search: "Search" };
  const SEPARATORS = { ",": "Comma", ";": "Semicolon", "\t": "Tab" };
  const DECIMAL_MARKS = { ".": "Point (1.5)", ",": "Comma (1,5)" };
  const PAPERS = { a4: "A4", letter: "US Letter" };

  const formId = $props.id();
  const isOneRun = $derived(countRuns(runs) === 1);
  const stored = $derived({ ...USUAL_CHOICES, ...preferences.get("export", USUAL_CHOICES) });
  /** Code is written for one run only. */
  const choices = $derived(isCode(stored.format) && !isOneRun ? { ...stored, format: USUAL_CHOICES.format } : stored);
  const closing = new AbortController();
  let working = $state(false);
  let failure = $state("");

  onMount(() => {
    if (forCode && !isCode(choices.format)) change({ format: "c" });
    return () => closing.abort();
  });

  function change(part: Partial<ExportChoices>): void {
    failure = "";
    preferences.set("export", choose(choices, part));
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (working) return;
    [working, failure] = [true, ""];
    try {
      await downloadExport(exportRequest(runs, choices), closing.signal);
      onclose();
    } catch (error) {
      [working, failure] = [false, messageOf(error)];
    }
  }
</script>

<Dialog title="Export {formatCount(countRuns(runs), 'run')}" {onclose} width={500}>
  <form id={formId} class="stack" {onsubmit}>
    <div class="fields">
      <span>Format</span>
      <Choice
        label="Format"
        choices={(isOneRun ? { ...FORMATS, code: "Code" } : FORMATS) as Record<keyof typeof FORMATS | "code", string>}
        bind:value={
          () => (isCode(choices.format) ? "code" : choices.format),
          (format) => change({ format: format === "code" ? "c" : format })
        }
      />
      {#if choices.format === "csv"}
        <span>Table</span>
        <Choice label="Table" choices={TABLES} bind:value={() => choices.table, (table) => change({ table })} />
        <span>Separator</span>
        <Choice
          label="Separator"
          choices={SEPARATORS}
          bind:value={() => choices.separator, (separator) => change({ separator })}
        />
        <span>Decimal mark</span>
        <Choice
          label="Decimal mark"
          choices={DECIMAL_MARKS}
          bind:value={() => choices.decimalMark, (decimalMark) => change({ decimalMark })}
        />
      {:else if isCode(choices.format)}
        {@const language = choices.format}
        <span>Language</span>
        <Choice label="Language" choices={LANGUAGES} bind:value={() => language, (format) => change({ format })} />
      {:else if choices.format === "pdf"}
        <span>Paper</span>
        <Choice label="Paper" choices={PAPERS} bind:value={() => choices.paper, (paper) => change({ paper })} />
      {/if}
    </div>
    <p class="muted">{describeExport(runs, choices)}</p>
    {#if failure}<Notice>{failure}</Notice>{/if}
  </form>
  {#snippet footer()}
    <span class="muted spacer" role="status">{working ? "Writing the file…" : ""}</span>
    <button type="button" onclick={onclose}>Cancel</button>
    <button class="primary" form={formId} aria-disabled={working}><Icon icon={Download} />Export</button>
  {/snippet}
</Dialog>

<style>
  .fields {
    display: grid;
    grid-template-columns: 92px 1fr;
    align-items: center;
    gap: 10px;
  }
</style>

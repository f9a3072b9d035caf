<script lang="ts">
  import {
    ChartSpline,
    Copy,
    Download,
    Ellipsis,
    GitCommitHorizontal,
    History,
    PanelLeft,
    Paperclip,
    Pencil,
    Play,
    Plus,
    Trash2,
  } from "lucide";
  import { onMount } from "svelte";
  import { METHOD_NAMES } from "../../solver/model/options.ts";
  import { giveCommand, handleCommands, keyOf } from "../frame/commands.ts";
  import { navigation } from "../frame/navigation.svelte.ts";
  import { newProblem, saveAsFile } from "../library/actions.ts";
  import { library } from "../library/library.svelte.ts";
  import RevisionsDialog from "../library/RevisionsDialog.svelte";
  import { editing } from "../saving/edit.svelte.ts";
  import Icon from "../ui/Icon.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import Menu from "../ui/Menu.svelte";
  import type { MenuItem } from "../ui/menu.ts";
  import { attempt } from "../ui/toasts.svelte.ts";
  import type { OpenProblem } from "./open-problem.svelte.ts";
  import Options from "./Options.svelte";

  let { problem, active, libraryShown }: { problem: OpenProblem; active: boolean; libraryShown: boolean } = $props();

  let title: HTMLInputElement;
  let showingRevisions = $state(false);

  function startRenaming(): void {
    title.focus();
    title.select();
  }

  function onTitleKey(event: KeyboardEvent): void {
    if (event.isComposing || (event.key !== "Escape" && event.key !== "Enter")) return;
    event.preventDefault();
    giveCommand("edit");
  }

  const items: MenuItem[] = [
    { label: "Rename", icon: Pencil, hint: keyOf("rename"), run: startRenaming },
    { label: "Duplicate", icon: Copy, run: () => attempt(() => library.duplicate(problem.id)) },
    { label: "Save as a file", icon: Download, hint: keyOf("save"), run: () => saveAsFile(problem) },
    {
      label: "Show its runs",
      icon: History,
      separated: true,
      run: () => navigation.go({ view: "history", problem: problem.id }),
    },
    { label: "Start a sweep", icon: ChartSpline, run: () => navigation.go({ view: "sweeps", problem: problem.id }) },
    { label: "Delete", icon: Trash2, separated: true, danger: true, run: () => attempt(() => library.delete(problem)) },
  ];

  onMount(() => handleCommands({ rename: () => active && startRenaming() }));
</script>

<div class="row toolbar">
  <button
    type="button"
    class={libraryShown ? "icon" : "quiet"}
    aria-label="Library"
    title="Show or hide the library ({keyOf('library')})"
    aria-expanded={libraryShown}
    onclick={() => giveCommand("library")}
  >
    <Icon icon={PanelLeft} />{libraryShown ? "" : "Library"}
  </button>
  {#if !libraryShown}<IconButton icon={Plus} label="New problem" onclick={newProblem} />{/if}
  <h1 class="visually-hidden">{problem.naming.stored}</h1>
  <input
    class="truncate"
    aria-label="Problem name"
    title="Rename"
    spellcheck="false"
    bind:this={title}
    {@attach editing(problem.naming)}
    onkeydown={onTitleKey}
  />
  <Menu label="Problem actions" icon={Ellipsis} iconOnly {items} />
  <button type="button" class="quiet" onclick={() => (showingRevisions = true)}>
    <Icon icon={GitCommitHorizontal} />Revisions
  </button>
  <IconButton icon={Paperclip} label="Attach a data file" onclick={() => problem.attachments.choose()} />
  <span class="spacer"></span>
  <div class="row">
    <label class="row">
      <span class="muted">Method</span>
      <select
        value={problem.settings.method}
        onchange={({ currentTarget }) => (problem.settings.method = METHOD_NAMES[currentTarget.selectedIndex])}
      >
        {#each METHOD_NAMES as name (name)}<option>{name}</option>{/each}
      </select>
    </label>
    <Options settings={problem.settings} written={problem.outline?.options ?? {}} {active} />
    <button type="button" class="primary" onclick={() => giveCommand("solve")}>
      <Icon icon={Play} size={13} />Solve<span class="key" aria-hidden="true">{keyOf("solve")}</span>
    </button>
  </div>
</div>

{#if showingRevisions}<RevisionsDialog {problem} onclose={() => (showingRevisions = false)} />{/if}

<style>
  .toolbar {
    flex: none;
    gap: 2px;
    height: 44px;
    isolation: isolate;
    padding: 0 10px 0 8px;
    border-bottom: 1px solid var(--border);
  }

  input {
    field-sizing: content;
    min-width: 60px;
    max-width: 420px;
    padding-block: 0;
    border-color: transparent;
    font-size: 14px;
    font-weight: 600;
  }

  input:hover {
    border-color: var(--border-strong);
  }

  .toolbar > .row {
    flex: none;
    margin-left: 8px;
  }

  .key {
    margin-left: 2px;
    font-size: 11px;
    font-weight: 400;
  }
</style>

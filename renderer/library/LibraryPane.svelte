<script lang="ts">
  import { Copy, FolderOpen, LoaderCircle, Plus, Search, Trash2 } from "lucide";
  import type { ProblemSummary } from "../../main/api/contract.ts";
  import { activity } from "../api/activity.svelte.ts";
  import { call } from "../api/client.ts";
  import { latestOnly } from "../api/latest.ts";
  import { keyOf } from "../frame/commands.ts";
  import { navigation } from "../frame/navigation.svelte.ts";
  import { isRepeat } from "../ui/deliberate.ts";
  import Icon from "../ui/Icon.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import { moveFocus } from "../ui/roving.ts";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { chooseAndOpenFiles, newProblem } from "./actions.ts";
  import { library } from "./library.svelte.ts";

  let { currentId }: { currentId: string | undefined } = $props();

  let search = $state("");
  let matches = $state.raw<readonly ProblemSummary[] | undefined>();
  let field: HTMLInputElement;
  let list: HTMLElement;
  const shown = $derived((search.trim() ? matches : undefined) ?? library.problems ?? []);
  const tabStop = $derived(shown.find(({ id }) => id === currentId) ?? shown.at(0));

  const find = latestOnly(async (words: string) => {
    matches = await attempt(() => call("problems.list", { search: words }));
  });

  $effect(() => {
    if (library.problems && search.trim()) find(search);
  });

  export function focusSearch(): void {
    field.select();
    field.focus();
  }

  const rows = (): HTMLElement[] => [...list.querySelectorAll<HTMLElement>(".name")];

  function onSearchKey(event: KeyboardEvent): void {
    if (event.key === "ArrowDown") moveFocus(event, rows(), "down");
    if (event.key === "Enter" && shown.length > 0) navigation.openProblem(shown[0].id);
  }

  function onRowKey(event: KeyboardEvent, problem: ProblemSummary): void {
    if (event.key !== "Delete") return void moveFocus(event, rows(), "down");
    if (isRepeat(event)) return;
    const position = shown.indexOf(problem);
    (rows()[position + 1] ?? rows()[position - 1])?.focus();
    void attempt(() => library.delete(problem));
  }
</script>

<aside aria-label="Library">
  <div class="row heading">
    <h2 class="spacer">Library</h2>
    <IconButton
      icon={FolderOpen}
      label="Open a file"
      title="Open a file ({keyOf('open')})"
      onclick={chooseAndOpenFiles}
    />
    <IconButton icon={Plus} label="New problem" onclick={newProblem} />
  </div>
  <div class="search">
    <Icon icon={Search} size={13} />
    <input
      type="search"
      aria-label="Search the library"
      placeholder="Search"
      bind:this={field}
      bind:value={search}
      onkeydown={onSearchKey}
    />
  </div>
  <ul bind:this={list}>
    {#each shown as problem (problem.id)}
      <li class:current={problem.id === currentId}>
        <button
          type="button"
          class="name"
          title={problem.name}
          aria-current={problem.id === currentId}
          tabindex={problem === tabStop ? 0 : -1}
          onclick={() => navigation.openProblem(problem.id)}
          onkeydown={(event) => onRowKey(event, problem)}
        >
          <span class="truncate">{problem.name}</span>
          {#if activity.runs.some(({ problemId }) => problemId === problem.id)}
            <span class="spinning"><Icon icon={LoaderCircle} size={12} /></span>
          {/if}
        </button>
        <span class="tools">
          <IconButton
            icon={Copy}
            label="Duplicate"
            tabindex={-1}
            onclick={(event) => isRepeat(event) || attempt(() => library.duplicate(problem.id))}
          />
          <IconButton
            icon={Trash2}
            label="Delete"
            tabindex={-1}
            onclick={(event) => isRepeat(event) || attempt(() => library.delete(problem))}
          />
        </span>
      </li>
    {/each}
  </ul>
  {#if shown.length === 0}
    <p class="muted small" role="status">No name or text holds “{search}”.</p>
  {/if}
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(176px, 15vw, 250px);
    isolation: isolate;
    border-right: 1px solid var(--border);
    background: var(--background);
  }

  .heading {
    flex: none;
    gap: 0;
    height: 44px;
    padding: 0 6px 0 14px;
  }

  h2 {
    font-size: 13px;
  }

  .search {
    position: relative;
    margin: 0 8px 8px;
    color: var(--text-muted);
  }

  .search :global(svg) {
    position: absolute;
    top: 8px;
    left: 8px;
  }

  input {
    width: 100%;
    padding-left: 26px;
    border-color: var(--border);
    color: var(--text);
  }

  ul {
    margin: 0;
    padding: 0 8px 8px;
    overflow: auto;
    list-style: none;
  }

  li {
    display: flex;
    border-radius: var(--radius);
  }

  li:hover {
    background: var(--hover);
  }

  li.current {
    background: var(--accent-soft);
    color: var(--accent);
  }

  .name,
  .name:hover:enabled {
    flex: 1;
    justify-content: space-between;
    min-width: 0;
    padding: 0 8px;
    border: 0;
    background: none;
    font-weight: 450;
  }

  .tools {
    display: none;
  }

  li:hover .tools {
    display: flex;
  }

  p {
    padding: 0 14px;
    overflow-wrap: anywhere;
  }
</style>

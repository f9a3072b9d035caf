<!-- @component Adds tags to some runs, and takes those on show away. Commas separate several. -->
<script lang="ts">
  import { call } from "../../api/client.ts";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { Query } from "../common/query.svelte.ts";
  import Tag from "./Tag.svelte";

  let { ids, tags }: { ids: readonly string[]; tags: readonly string[] } = $props();
  const listId = $props.id();
  const facets = new Query(
    () => null,
    () => call("runs.facets", {}),
  );
  let typed = $state("");
  let field: HTMLInputElement;

  async function add(event: Event): Promise<void> {
    event.preventDefault();
    const entry = typed;
    const words = entry
      .split(",")
      .map((word) => word.trim())
      .filter(Boolean);
    if (words.length === 0) return;
    typed = "";
    if ((await attempt(() => call("runs.tag", { ids, add: words }))) === undefined) typed ||= entry;
  }

  async function remove(tag: string): Promise<void> {
    field.focus();
    await attempt(() => call("runs.tag", { ids, remove: [tag] }));
  }
</script>

<form onsubmit={add}>
  <input
    aria-label="Add a tag"
    placeholder="Add a tag"
    list={listId}
    autocomplete="off"
    bind:this={field}
    bind:value={typed}
    onblur={add}
  />
  <datalist id={listId}>
    {#each facets.value?.tags.filter((tag) => !tags.includes(tag)) ?? [] as tag (tag)}<option value={tag}
      ></option>{/each}
  </datalist>
  {#each tags as tag (tag)}<Tag {tag} onremove={() => remove(tag)} />{/each}
</form>

<style>
  form {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    row-gap: 4px;
    min-width: 0;
  }

  input {
    width: 130px;
    margin-right: 6px;
  }
</style>

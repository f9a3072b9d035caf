<!-- @component Adds tags to some runs, and takes those on show away. Commas separate several. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { call } from "../../api/client.ts";
  import { editing } from "../../saving/edit.svelte.ts";
  import { newTags } from "../../saving/fields.ts";
  import { attempt, toasts } from "../../ui/toasts.svelte.ts";
  import { Query } from "../common/query.svelte.ts";
  import Tag from "./Tag.svelte";

  let { ids, tags }: { ids: readonly string[]; tags: readonly string[] } = $props();
  const listId = $props.id();
  const facets = new Query(
    () => null,
    () => call("runs.facets", {}),
  );
  let field: HTMLInputElement;
  let finished = $state(0);
  const owners = $derived(ids.join());
  /** A new entry begins when one is finished, and for other runs. */
  const entry = $derived.by(() => {
    void [finished, owners];
    return newTags(
      untrack(() => ids),
      () => untrack(() => finished++),
    );
  });

  async function remove(tag: string): Promise<void> {
    const tagged = ids;
    field.focus();
    if ((await attempt(() => call("runs.tag", { ids: tagged, remove: [tag] }))) === undefined) return;
    // Of several runs, only some may have had it.
    if (tagged.length === 1)
      toasts.show(`Removed the tag “${tag}”.`, () => call("runs.tag", { ids: tagged, add: [tag] }));
  }
</script>

<div>
  <input
    aria-label="Add a tag"
    placeholder="Add a tag"
    list={listId}
    autocomplete="off"
    bind:this={field}
    {@attach editing(entry)}
  />
  <datalist id={listId}>
    {#each facets.value?.tags.filter((tag) => !tags.includes(tag)) ?? [] as tag (tag)}<option value={tag}
      ></option>{/each}
  </datalist>
  {#each tags as tag (tag)}<Tag {tag} onremove={() => remove(tag)} />{/each}
</div>

<style>
  div {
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

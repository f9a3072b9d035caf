<!-- @component A name that looks like a heading and is changed in place. Enter or leaving saves it, Escape does not. -->
<script lang="ts">
  import { type Edit, editing } from "../../saving/edit.svelte.ts";

  let { label, edit, placeholder }: { label: string; edit: Edit; placeholder?: string } = $props();
  /** The same edit may be handed in again, and that must not finish a half-typed name. */
  const tied = $derived(edit);
</script>

<h1 class="visually-hidden">{edit.stored || placeholder}</h1>
<input aria-label={label} title="Rename" {placeholder} {@attach editing(tied)} />

<style>
  input {
    flex: 1;
    margin-left: -8px;
    padding-block: 0;
    border-color: transparent;
    background: none;
    font-size: 19px;
    font-weight: 650;
    letter-spacing: -0.015em;
    text-overflow: ellipsis;
  }

  input:hover,
  input:focus {
    border-color: var(--border-strong);
    background: var(--surface);
  }

  input:not(:focus)::placeholder {
    color: var(--text);
  }
</style>

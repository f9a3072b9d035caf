<!-- @component A name that looks like a heading and is changed in place. Enter or leaving saves it, Escape does not. -->
<script lang="ts">
  interface Props {
    label: string;
    value: string;
    placeholder?: string;
    onsave: (value: string) => unknown;
  }

  let { label, value, placeholder, onsave }: Props = $props();
  const stored = $derived(value);
  let typed = $derived(stored);

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === "Escape") typed = stored;
  }

  function save(): void {
    if (typed.trim() !== stored) onsave(typed.trim());
  }
</script>

<h1 class="visually-hidden">{value || placeholder}</h1>
<input aria-label={label} title="Rename" {placeholder} bind:value={typed} {onkeydown} onchange={save} />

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

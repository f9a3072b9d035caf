<!-- @component A few alternatives in a row, of which one holds. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    /** The words for each value. */
    choices: Readonly<Record<Value, string>>;
    value: Value;
  }

  let { label, choices, value = $bindable() }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each Object.entries(choices) as [choice, words] (choice)}
    <label><input type="radio" {name} value={choice} bind:group={value} />{words}</label>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    padding: 2px;
    border-radius: calc(var(--radius) + 2px);
    background: var(--hover);
  }

  label {
    position: relative;
    flex: auto;
    padding: 2px 10px;
    border-radius: var(--radius);
    color: var(--text-muted);
    font-weight: 500;
    text-align: center;
    white-space: nowrap;
  }

  label:has(:checked) {
    background: var(--surface);
    color: var(--text);
    box-shadow: 0 0 0 1px var(--border-strong);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }
</style>

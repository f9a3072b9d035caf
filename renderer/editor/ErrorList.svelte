<script lang="ts">
  import type { LocatedError } from "../../solver/language/index.ts";
  import { formatCount } from "../../solver/numeric/format.ts";

  let { errors, onpick }: { errors: readonly LocatedError[]; onpick: (error: LocatedError) => void } = $props();

  const MOST_LISTED = 50;
</script>

<span class="visually-hidden" role="status">{errors.length > 0 ? formatCount(errors.length, "error") : ""}</span>
{#if errors.length > 0}
  <ul aria-label="Errors">
    {#each errors.slice(0, MOST_LISTED) as error, position (position)}
      <li>
        <button type="button" onclick={() => onpick(error)}>
          <span class="place">Line {error.line}:{error.column}</span>
          <span class="message">{error.message}</span>
        </button>
      </li>
    {/each}
    {#if errors.length > MOST_LISTED}<li class="more">and {errors.length - MOST_LISTED} more</li>{/if}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 40%;
    margin: 0;
    padding: 4px;
    overflow: auto;
    border-top: 1px solid var(--bad-soft);
    background: color-mix(in srgb, var(--bad-soft) 45%, var(--surface));
    font-size: var(--text-small);
    list-style: none;
  }

  button {
    align-items: baseline;
    justify-content: flex-start;
    gap: 10px;
    width: 100%;
    min-height: 24px;
    padding: 3px 10px;
    border: 0;
    background: none;
    text-align: left;
  }

  button:hover:enabled {
    background: color-mix(in srgb, var(--bad) 8%, transparent);
  }

  .place {
    min-width: 56px;
    flex: none;
    color: var(--bad);
    font-variant-numeric: tabular-nums;
    font-weight: 600;
  }

  .message {
    font-weight: 400;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  .more {
    padding: 3px 10px;
  }
</style>

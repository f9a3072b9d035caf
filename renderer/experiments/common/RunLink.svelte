<script lang="ts">
  import type { HTMLAnchorAttributes } from "svelte/elements";
  import { formatRoute } from "../../frame/route.ts";

  let { run, children, ...rest }: { run: string } & HTMLAnchorAttributes = $props();
</script>

<a href={formatRoute({ view: "history", id: run })} {...rest}>{@render children?.()}</a>

<style>
  a {
    color: inherit;
    font-weight: 500;
    text-decoration: none;
  }

  a:hover {
    color: var(--accent);
    text-decoration: underline;
  }
</style>

<script lang="ts">
  import type { IconNode } from "lucide";
  import type { HTMLButtonAttributes } from "svelte/elements";
  import Icon from "./Icon.svelte";

  let { icon, label, ...rest }: { icon: IconNode; label: string } & HTMLButtonAttributes = $props();
</script>

<button type="button" class="icon" aria-label={label} title={label} {...rest}><Icon {icon} /></button>

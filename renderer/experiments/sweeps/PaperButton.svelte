<script lang="ts">
  import { ScrollText } from "lucide";
  import Icon from "../../ui/Icon.svelte";
  import { reproducePaper } from "./actions.ts";
</script>

<button
  type="button"
  title="Solve the five examples of Xu, Wu and Ye (2013) by spg, smoothing and auto"
  onclick={reproducePaper}
>
  <Icon icon={ScrollText} />Reproduce the paper
</button>

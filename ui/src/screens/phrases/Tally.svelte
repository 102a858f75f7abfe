<!-- @component How many past posts a phrase matches. -->
<script lang="ts">
  import type { ByTruth } from "$ui/bindings";
  import Badge from "$ui/components/Badge.svelte";
  import { number } from "$ui/lib/format";
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";

  const { matches }: { matches: ByTruth } = $props();
  const { ok, spam, unknown } = $derived(matches);
</script>

<span class="row small number">
  {#if ok}<Badge tone="warn" icon={TriangleAlert}>{number(ok)} good</Badge>{/if}
  <span class="muted">
    {[spam && `${number(spam)} spam`, unknown && `${number(unknown)} not known`].filter(Boolean).join(", ") ||
      (ok ? "" : "No matches")}
  </span>
</span>

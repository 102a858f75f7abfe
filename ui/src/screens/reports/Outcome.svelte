<script lang="ts">
  import Badge from "$ui/components/Badge.svelte";
  import type { ReportedAccount } from "$ui/bindings";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";

  const { account }: { account: ReportedAccount } = $props();
  const outcome = $derived(account.assessment?.outcome);
</script>

{#if outcome === "protected"}
  <Badge icon={ShieldCheck}>Never automatic</Badge>
{:else if outcome === "suspend"}
  <Badge tone="danger">Likely spam</Badge>
{:else if outcome === "clean_up"}
  <Badge>Suspended by their server</Badge>
{:else if account.reports.open > 0}
  <Badge tone="warn">For you to judge</Badge>
{:else}
  <Badge>Closed</Badge>
{/if}

<script lang="ts">
  import Badge from "$ui/components/Badge.svelte";
  import type { ReportedAccount } from "$ui/bindings";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";

  const { account }: { account: ReportedAccount } = $props();
  const outcome = $derived(account.assessment?.outcome);
</script>

{#if outcome === "protected"}
  <Badge tone="good" icon={ShieldCheck}>Protected</Badge>
{:else if outcome === "suspend"}
  <Badge tone="danger">Likely spam</Badge>
{:else if outcome === "clean_up"}
  <Badge>Suspended at home</Badge>
{:else if account.reports.open > 0}
  <Badge tone="warn">Needs a person</Badge>
{:else}
  <Badge>Closed</Badge>
{/if}

<!-- @component The autopilot's decisions that nobody has looked at yet. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import Group from "$ui/components/Group.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { attempt } from "$ui/lib/toasts.svelte";
  import Decision from "./Decision.svelte";

  const { community }: { community: number | null } = $props();
  const filter = $derived({ decision: null, community, unreviewed: true, before: null, limit: 30 });
  const away = query(() => call("journal", { filter }));
  const confirm = (decisions: number[]) => attempt(() => call("confirm", { decisions }));
</script>

<Failed error={away.error} />
{#if away.value?.length}
  {@const entries = away.value}
  <Group title="While you were away" hint="The autopilot did these by your rules. Confirm each, or undo it.">
    <ul class="plain">
      {#each entries as entry (entry.decision)}<Decision
          {entry}
          onconfirm={() => confirm([entry.decision])}
        />{/each}
    </ul>
    <div>
      <Button onclick={() => confirm(entries.map(({ decision }) => decision))}>
        Confirm {count(entries.length, "action")} shown
      </Button>
    </div>
  </Group>
{/if}

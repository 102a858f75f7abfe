<!-- @component Says on every screen that a surge is on. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import { now } from "$ui/lib/clock";
  import { communities } from "$ui/lib/communities.svelte";
  import { dateTime } from "$ui/lib/format";
  import Zap from "@lucide/svelte/icons/zap";
  import { endSurge } from "./surge";
  import { age } from "./wording";

  const { community }: { community: number | null } = $props();
</script>

{#each communities.all as { id, name, surge } (id)}
  {#if surge && (community ?? id) === id && Date.parse(surge.until) > now()}
    <div class="surge row small" role="status">
      <Zap aria-hidden="true" />
      <span class="grow">
        <strong>Surge in <bdi>{name}</bdi> until {dateTime(surge.until)}.</strong>
        {surge.approval
          ? "Every unapproved account needs you."
          : `Accounts under ${age(surge.min_account_age_days)} old need you.`}
      </span>
      <Button small onclick={() => endSurge(id)}>End it now</Button>
    </div>
  {/if}
{/each}

<style>
  .surge {
    flex: none;
    padding: 5px var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--accent-soft);
  }

  .surge > :global(svg) {
    color: var(--accent);
  }
</style>

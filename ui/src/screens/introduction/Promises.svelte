<!-- @component What Anteroom will and will not do in a community. -->
<script lang="ts">
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import Loaded from "$ui/components/Loaded.svelte";
  import { call } from "$ui/lib/backend";
  import type { Icon, Tone } from "$ui/lib/extensions";
  import { openSettings } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import Check from "@lucide/svelte/icons/check";
  import Gauge from "@lucide/svelte/icons/gauge";
  import Hand from "@lucide/svelte/icons/hand";
  import Minus from "@lucide/svelte/icons/minus";

  const { community }: { community: number } = $props();
  const introduction = query(() => call("introduction", { community }));
</script>

{#snippet column(title: string, sentences: string[], Glyph: Icon, tone: Tone)}
  <section class="card stack" aria-label={title}>
    <h2>{title}</h2>
    <ul class="plain stack" data-tone={tone}>
      {#each sentences as sentence (sentence)}<li><Glyph aria-hidden="true" />{sentence}</li>{/each}
    </ul>
  </section>
{/snippet}

<Loaded query={introduction}>
  {#snippet children({ lead, will, will_not, you_can, autopilot, has_autopilot })}
    <p class="lead">{lead}</p>
    <div class="columns">
      {@render column("Anteroom will", will, Check, "good")}
      {@render column("Anteroom will not", will_not, Minus, "neutral")}
    </div>
    <Callout icon={Hand}>{you_can}</Callout>
    <Callout icon={Gauge}>
      {autopilot}
      {#snippet actions()}
        {#if has_autopilot}
          <Button small onclick={() => openSettings(community, "autopilot")}>See the autopilot</Button>
        {/if}
      {/snippet}
    </Callout>
  {/snippet}
</Loaded>

<style>
  .lead {
    font-size: var(--text-l);
    overflow-wrap: anywhere;
  }
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(260px, 1fr));
    gap: var(--space-3);
  }
  ul {
    gap: var(--space-2);
  }
  li {
    display: flex;
    gap: var(--space-2);
  }
  li > :global(svg) {
    margin-top: 2px;
    color: var(--tone);
  }
</style>

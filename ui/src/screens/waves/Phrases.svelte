<!-- @component Phrases that would catch this spam another time. They are worked out once, when it is shown. -->
<script lang="ts">
  import Badge from "$ui/components/Badge.svelte";
  import Button from "$ui/components/Button.svelte";
  import Callout from "$ui/components/Callout.svelte";
  import { undo } from "$ui/decisions/decide.svelte";
  import { call } from "$ui/lib/backend";
  import { communityName } from "$ui/lib/communities.svelte";
  import { count, number } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import { attempt, toast } from "$ui/lib/toasts.svelte";
  import type { WaveId, WavePhrase } from "$ui/bindings";
  import { SvelteSet } from "svelte/reactivity";

  const { id }: { id: WaveId } = $props();
  const phrases = query(() => call("wave_phrases", { id }), { live: false });
  const added = new SvelteSet<WavePhrase>();

  async function add(offered: WavePhrase) {
    const { community, suggestion } = offered;
    const decided = await attempt(() => call("add_wave_phrase", { community, phrase: suggestion.phrase }));
    if (!decided) return;
    added.add(offered);
    const { decision } = decided;
    const takeBack = async (decision: number) => {
      await undo(decision);
      phrases.reload();
    };
    toast({
      text: `Added the phrase to ${communityName(community)}`,
      action: decision === undefined ? undefined : { label: "Undo", run: () => takeBack(decision) },
    });
  }
</script>

<section class="stack tight" aria-label="Suggested phrases">
  <h3 class="eyebrow">Phrases that would catch it next time</h3>
  {#if phrases.error}
    <Callout tone="danger">{phrases.error.message}</Callout>
  {:else if !phrases.value}
    <p class="muted small" role="status">Trying phrases on past posts…</p>
  {:else}
    {#each phrases.value as offered (offered)}
      {@const { phrase, matched, tried } = offered.suggestion}
      <div class="phrase row">
        <div class="grow">
          <p class="verbatim"><strong>“{phrase}”</strong></p>
          <p class="muted small">
            In <bdi>{communityName(offered.community)}</bdi> it matches {count(
              matched.spam,
              "spam post",
            )}{matched.undecided ? `, ${number(matched.undecided)} undecided` : ""} and {number(matched.good)} of
            {count(tried.good, "good post")}.
          </p>
        </div>
        {#if added.has(offered)}
          <Badge tone="good">Added</Badge>
        {:else}
          <Button small onclick={() => add(offered)}>Add phrase</Button>
        {/if}
      </div>
    {:else}
      <p class="muted small">
        None: a known phrase catches it already, or every shared phrase is also in a post not marked as spam.
      </p>
    {/each}
  {/if}
</section>

<style>
  .phrase {
    padding: 6px var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
</style>

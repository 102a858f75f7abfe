<!-- @component What the score makes of a case, and why. It advises: nothing here decides or looks like a verdict. -->
<script lang="ts">
  import type { Target } from "$ui/bindings";
  import { call } from "$ui/lib/backend";
  import { openCase } from "$ui/lib/navigation.svelte";
  import { query } from "$ui/lib/query.svelte";
  import Lightbulb from "@lucide/svelte/icons/lightbulb";
  import { onMount } from "svelte";

  const { target }: { target: Target } = $props();

  // A case that a key only passes through is not asked about.
  let lingered = $state(false);
  onMount(() => {
    const timer = setTimeout(() => (lingered = true), 120);
    return () => clearTimeout(timer);
  });
  const advice = query(async () => (lingered ? call("advice", { target }) : undefined));
  const leaning = $derived(advice.value?.looks === "spam" || advice.value?.looks === "fine");
</script>

{#if advice.error}
  <p class="muted small">The spam score could not be read. {advice.error.message}</p>
{:else if advice.value && leaning}
  {@const { looks, why, words, similar } = advice.value}
  <section class="advice stack" aria-label="Advice">
    <div>
      <h3 class="row" data-tone={looks === "spam" ? "danger" : "good"}>
        <Lightbulb aria-hidden="true" />
        {looks === "spam" ? "Looks like spam" : "Looks fine"}
        <span class="muted small">A guess from past decisions. You decide.</span>
      </h3>
      <p class="muted small">{why}</p>
    </div>
    {#each [["spam", "Weighs towards spam"], ["ok", "Weighs towards fine"]] as [side, title] (side)}
      {@const weighed = words.filter(({ towards }) => towards === side)}
      {#if weighed.length}
        <p class="words row wrap small">
          <span class="muted">{title}</span>
          {#each weighed as { text }, at (at)}<bdi class="word truncate">{text}</bdi>{/each}
        </p>
      {/if}
    {/each}
    {#if similar.length}
      <div>
        <h4 class="eyebrow">Similar posts, already decided</h4>
        {#each similar as { target, name, excerpt, was }, at (at)}
          <button
            type="button"
            class="similar row"
            title="Show {name}"
            onclick={() => openCase(target.community, target.account)}
          >
            <span class="was small" data-tone={was === "spam" ? "danger" : "good"}>
              {was === "spam" ? "Spam" : "Good"}
            </span>
            <span class="grow truncate" dir="auto">{excerpt}</span>
          </button>
        {/each}
      </div>
    {/if}
  </section>
{:else if advice.value?.why}
  <p class="quiet row muted small" data-advice>
    <Lightbulb aria-hidden="true" /><span>
      {advice.value.looks ? "Spam score: unsure. " : ""}{advice.value.why}
    </span>
  </p>
{/if}

<style>
  .advice {
    gap: 6px;
    padding: 10px var(--space-3);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-l);
  }
  h3 {
    flex-wrap: wrap;
    gap: 0 6px;
  }
  h3 span {
    font-weight: 400;
  }
  h3 :global(svg),
  .was {
    color: var(--tone);
  }
  .words,
  .quiet {
    gap: var(--space-1) 6px;
  }
  .word {
    max-width: 24ch;
    padding: 0 6px;
    border-radius: 4px;
    background: var(--hover);
  }
  .similar {
    width: 100%;
    min-height: 24px;
  }
  .similar:hover {
    color: var(--accent);
  }
  .was {
    flex: none;
    min-width: 36px;
    font-weight: 600;
  }
</style>

<!-- @component What a post carries: a poll, and the words of others that it quotes or links. -->
<script lang="ts">
  import type { PostEvidence } from "$ui/bindings";
  import { openLink } from "$ui/lib/backend";
  import { attempt } from "$ui/lib/toasts.svelte";

  const { evidence }: { evidence: PostEvidence } = $props();
  const { poll, quote, card } = $derived(evidence);
</script>

{#if poll.length}
  <div class="carried">
    <p class="eyebrow">Their poll</p>
    <ul class="bullets">
      {#each poll as option, at (at)}<li class="verbatim">{option}</li>{/each}
    </ul>
  </div>
{/if}
{#if quote}
  {@const { url } = quote}
  <div class="carried quote">
    <p class="row">
      <span class="eyebrow grow truncate">
        Quotes {#if quote.author}<bdi>{quote.author}</bdi>{:else}a post{/if}
      </span>
      {#if url}<button
          type="button"
          class="link small"
          title={url}
          onclick={() => attempt(() => openLink(url))}
        >
          Open in the browser
        </button>{/if}
    </p>
    {#if quote.withheld}<p class="muted">It is not shown: {quote.withheld}.</p>{/if}
    {#if quote.text}<p class="verbatim">{quote.text}</p>{/if}
  </div>
{/if}
{#if card}
  <div class="carried">
    <p class="eyebrow truncate" title={card.url}>The page at {card.url} says</p>
    <p class="verbatim"><strong>{card.title}</strong></p>
    {#if card.description}<p class="verbatim muted">{card.description}</p>{/if}
  </div>
{/if}

<style>
  .carried {
    margin-top: 6px;
    padding: 6px 10px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
</style>

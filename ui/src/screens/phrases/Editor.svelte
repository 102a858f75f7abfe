<!-- @component A phrase, with the past posts that it would match as it is typed. -->
<script lang="ts">
  import type { PhraseMatch } from "$ui/bindings";
  import Truth from "$ui/charts/Truth.svelte";
  import Button from "$ui/components/Button.svelte";
  import Failed from "$ui/components/Failed.svelte";
  import When from "$ui/components/When.svelte";
  import { call } from "$ui/lib/backend";
  import { count } from "$ui/lib/format";
  import { query } from "$ui/lib/query.svelte";
  import Tally from "./Tally.svelte";

  interface Props {
    community: number;
    text: string;
    onadd: (phrase: string) => void;
    onopen?: (match: PhraseMatch) => void;
  }

  let { community, text = $bindable(), onadd, onopen }: Props = $props();
  let field: HTMLInputElement;
  const trial = query(() => call("try_phrase", { community, phrase: text }));
  const ready = $derived(trial.value && !trial.value.problem);

  export const focus = () => field.focus();

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (ready) onadd(text);
  }
</script>

<div class="row">
  <input
    class="grow"
    dir="auto"
    aria-label="Phrase"
    placeholder="Words that only spam would use"
    bind:value={text}
    bind:this={field}
    {onkeydown}
    data-autofocus
  />
  <Button kind="primary" disabled={!ready} onclick={() => onadd(text)}>Add…</Button>
</div>
<Failed error={trial.error} />
<div class="stack tight" role="status">
  {#if trial.value?.tried}
    {@const { matches, searched, problem } = trial.value}
    <div class="row wrap"><span>Among the last {count(searched, "post")}:</span><Tally {matches} /></div>
    {#if problem}<p class="muted small">{problem}</p>{/if}
  {:else}
    <p class="muted">
      Type to see the past posts it would match, good ones first. Case, look-alike letters and hidden
      characters make no difference.
    </p>
  {/if}
</div>
{#if trial.value?.posts.length}
  <ul class="plain" aria-label="Matching posts">
    {#each trial.value.posts as match (match.post)}
      {@const { before, found, after } = match.text}
      <li class="stack tight">
        <div class="row">
          <Truth truth={match.truth} />
          <strong class="truncate"><bdi>{match.author}</bdi></strong>
          <span class="when grow muted small"><When time={match.created_at} /></span>
          {#if onopen}<button type="button" class="link small" onclick={() => onopen(match)}>
              Thread
            </button>{/if}
        </div>
        <p class="verbatim">
          {before}{#if found}<mark>{found}</mark>{/if}{after}
        </p>
      </li>
    {/each}
  </ul>
{/if}

<style>
  li {
    padding-block: var(--space-2);
    border-top: 1px solid var(--line);
  }

  .when {
    min-width: max-content;
  }

  mark {
    border-radius: 2px;
    background: var(--warn-soft);
    color: inherit;
    font-weight: 600;
  }
</style>

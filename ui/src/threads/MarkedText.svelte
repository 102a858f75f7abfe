<!-- @component Plain text, with the words that spell a known phrase marked once `parts` has come. -->
<script lang="ts">
  import type { Marked } from "$ui/bindings";

  const { text, parts }: { text: string; parts: Marked[] | undefined } = $props();
  // An answer about the text that stood here before stays until the next one comes.
  const current = $derived(parts?.map((part) => part.text).join("") === text ? parts : undefined);
</script>

{#each current ?? [{ text, matched: false }] as part, at (at)}
  {#if part.matched}<mark title="A known phrase">{part.text}</mark>{:else}{part.text}{/if}
{/each}

<style>
  mark {
    border-bottom: 2px solid var(--warn);
    background: var(--warn-soft);
    color: var(--text);
  }
</style>

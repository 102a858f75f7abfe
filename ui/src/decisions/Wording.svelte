<!-- @component Words that a step sends, as their reader will see them. -->
<script lang="ts">
  import PostBody from "$ui/components/PostBody.svelte";
  import { call } from "$ui/lib/backend";
  import { query } from "$ui/lib/query.svelte";

  const { community, text }: { community: number; text: string } = $props();
  const html = query(() => call("as_shown", { community, text }), { live: false });
</script>

<blockquote>
  {#if html.value}<PostBody html={html.value} />{:else}<p class="verbatim">{text}</p>{/if}
</blockquote>

<style>
  blockquote {
    --text-l: var(--text-m);
    margin: 6px 0;
    padding: 6px 10px;
    border-radius: var(--radius);
    background: var(--surface-side);
  }
</style>
